import type { RunRef } from "@stepwell/orchestrator";
import { hmacHex, secretsEqual } from "@stepwell/sdk/wire";
import { base64url } from "jose";

/** What a signed `/w/:ticket` URL holds: the right to an endpoint's response, for as long as the run is kept. */
export interface ResultLink extends RunRef {
  /** Distinguishes the run from a later run that reuses its id. */
  createdAt: number;
}

const FORMAT = "1";

export function signResultLink(secret: string, { scope, runId, createdAt }: ResultLink): string {
  const claim = base64url.encode(JSON.stringify([scope.tenant, scope.environment, runId, createdAt]));
  return `${FORMAT}.${claim}.${signatureOf(secret, claim)}`;
}

export function verifyResultLink(secret: string, token: string): ResultLink | undefined {
  const [, claim = ""] = token.split(".");
  if (!secretsEqual(token, `${FORMAT}.${claim}.${signatureOf(secret, claim)}`)) return undefined;
  const json = new TextDecoder().decode(base64url.decode(claim));
  const [tenant, environment, runId, createdAt] = JSON.parse(json);
  return { scope: { tenant, environment }, runId, createdAt };
}

function signatureOf(secret: string, claim: string): string {
  return hmacHex(secret, `${FORMAT}.${claim}`).slice(0, 32);
}
