import type { Identity } from "@stepwell/sdk/api";
import { type Api, isRefusal } from "./api.ts";

export function describeIdentity(identity: Identity): string {
  if (identity.kind === "operator") return "the operator key";
  const place = `${identity.tenant}/${identity.environment}`;
  if (identity.kind === "token") return `a token of ${place} that can ${identity.can.join(", ")}`;
  return `the ${identity.role} key "${identity.keyName}" of ${place}`;
}

/** Rejects unless the secret is right. It uploads nothing, which the server refuses only after the signature. */
export async function verifySigningSecret(api: Api): Promise<void> {
  await api
    .postSigned("/api/deployments?promote=false", new Uint8Array(), "application/octet-stream")
    .catch((error) => {
      if (!isRefusal(error, "invalid_bundle") && !isRefusal(error, "quota_exceeded")) throw error;
    });
}
