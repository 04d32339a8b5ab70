import type { Credentials, Identity } from "@stepwell/sdk/api";
import { shellWord } from "../terminal/format.ts";
import { bold, green } from "../terminal/style.ts";
import { type Api, isRefusal } from "./api.ts";

/** A new environment's credentials, as `export` lines for a shell. */
export function describeCredentials(url: string, { tenant, environment, key, signingSecret }: Credentials): string {
  return [
    `${green("✓")} Created ${bold(`${tenant}/${environment}`)}. Its admin key and signing secret are shown this once:\n`,
    `  export STEPWELL_URL=${shellWord(url)}`,
    `  export STEPWELL_KEY=${shellWord(key)}`,
    `  export STEPWELL_SIGNING_SECRET=${shellWord(signingSecret)}`,
    "\nWith those set, `stepwell deploy` deploys to it and `stepwell login` saves them.",
  ].join("\n");
}

export function describeIdentity(identity: Identity): string {
  if (identity.kind === "operator") return "the operator key";
  const place = `${identity.tenant}/${identity.environment}`;
  if (identity.kind === "token") return `a token of ${place} that can ${identity.can.join(", ")}`;
  return `the ${identity.role} key "${identity.keyName}" of ${place}`;
}

/**
 * Rejects unless the signing secret is right. It uploads an empty bundle, which the server refuses only after it has
 * checked the signature.
 */
export async function verifySigningSecret(api: Api): Promise<void> {
  await api
    .postSigned("/api/deployments?promote=false", new Uint8Array(), "application/octet-stream")
    .catch((error) => {
      if (!isRefusal(error, "invalid_bundle") && !isRefusal(error, "quota_exceeded")) throw error;
    });
}
