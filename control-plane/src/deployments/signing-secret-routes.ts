import { type RotatedSecret, rotatedSecret, rotateSecretBody } from "@stepwell/sdk/api";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { sql } from "drizzle-orm";
import type { Initiator } from "../audit/commit.ts";
import { inScope, scopePath } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { parseJson } from "../http/body.ts";
import { type Route, route } from "../http/route.ts";
import { validate } from "../http/validate.ts";
import { requireEnvironment } from "../tenants/environments.ts";
import { environments } from "../tenants/tables.ts";
import { newSigningSecret, readSigned, sealSigningSecret } from "./signing.ts";

const DEFAULT_OVERLAP_MS = 24 * 3_600_000;

export function signingSecretRoutes(deps: Dependencies): Route[] {
  return [
    route("POST", "/api/environment/signing-secret", {
      summary: "Replace the signing secret. The JSON body may set `overlap`, how long the old one stays good",
      access: "admin",
      // Otherwise an admin key alone could get a secret, and deploy.
      signed: true,
      accepts: "application/json",
      answer: rotatedSecret,
      async handle(call) {
        const { scope } = call.principal;
        const signed = await readSigned(deps, scope, call.http.req.raw, { bytes: 1024, what: "The request body" });
        const { overlap } = validate(rotateSecretBody, (await parseJson(signed.bytes)) ?? {}, "The request body");
        return deps.idempotent(call, () => {
          if (!signed.byPreviousSecret) return rotate(deps, call, scope, overlap);
          throw new Refusal(
            "invalid_signature",
            "A secret that has been replaced cannot rotate. Sign with the new one.",
          );
        });
      },
    }),
    route("POST", "/api/tenants/:tenant/environments/:environment/signing-secret", {
      summary: "Replace the signing secret of a tenant that has lost it",
      access: "operator",
      body: rotateSecretBody,
      answer: rotatedSecret,
      handle: (call) => deps.idempotent(call, () => rotate(deps, call, call.params, call.body.overlap)),
    }),
  ];
}

async function rotate(
  deps: Dependencies,
  initiator: Initiator,
  scope: Scope,
  overlapMs = DEFAULT_OVERLAP_MS,
): Promise<RotatedSecret> {
  await requireEnvironment(deps.db, scope);
  const signingSecret = newSigningSecret();
  const previousExpiresAt = Date.now() + overlapMs;
  const change = {
    signingSecret: await sealSigningSecret(deps, scope, signingSecret),
    previousSecret: sql`${environments.signingSecret}`,
    previousExpiresAt,
  };
  await deps.commit(
    initiator,
    { action: "signing-secret.rotate", target: scopePath(scope), scope, detail: { previousExpiresAt } },
    deps.db.update(environments).set(change).where(inScope(environments, scope)),
  );
  return { signingSecret, previousExpiresAt };
}
