import { type RotatedSecret, rotatedSecret, rotateSecretBody } from "@stepwell/sdk/api";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { sql } from "drizzle-orm";
import type { Author } from "../audit/commit.ts";
import type { Base } from "../base.ts";
import { pathOf, within } from "../database/scoped.ts";
import { parseJson } from "../http/body.ts";
import { type Route, route } from "../http/route.ts";
import { validate } from "../http/validate.ts";
import { requireEnvironment } from "../tenants/environments.ts";
import { environments } from "../tenants/tables.ts";
import { newSigningSecret, readSigned, sealSigningSecret } from "./signing.ts";

const DEFAULT_OVERLAP_MS = 24 * 3_600_000;

export function rotationRoutes(base: Base): Route[] {
  return [
    route({
      method: "POST",
      path: "/api/environment/signing-secret",
      summary: "Replace the signing secret. The JSON body may set `overlap`, how long the old one stays good",
      access: "admin",
      // Otherwise an admin key alone could get a secret, and deploy.
      signed: true,
      accepts: "application/json",
      answer: rotatedSecret,
      async handle(call) {
        const { scope } = call.principal;
        const signed = await readSigned(base, scope, call.http.req.raw, { bytes: 1024, what: "The request body" });
        const { overlap } = validate(rotateSecretBody, parseJson(signed.bytes) ?? {}, "The request body");
        return base.once(call, () => {
          if (!signed.byPreviousSecret) return rotate(base, call, scope, overlap);
          throw new Refusal(
            "invalid_signature",
            "A secret that has been replaced cannot rotate. Sign with the new one.",
          );
        });
      },
    }),
    route({
      method: "POST",
      path: "/api/tenants/:tenant/environments/:environment/signing-secret",
      summary: "Replace the signing secret of a tenant that has lost it",
      access: "operator",
      body: rotateSecretBody,
      answer: rotatedSecret,
      handle: (call) => base.once(call, () => rotate(base, call, call.params, call.body.overlap)),
    }),
  ];
}

async function rotate(
  base: Base,
  author: Author,
  scope: Scope,
  overlapMs = DEFAULT_OVERLAP_MS,
): Promise<RotatedSecret> {
  await requireEnvironment(base.db, scope);
  const signingSecret = newSigningSecret();
  const previousExpiresAt = Date.now() + overlapMs;
  const change = {
    signingSecret: await sealSigningSecret(base, scope, signingSecret),
    previousSecret: sql`${environments.signingSecret}`,
    previousExpiresAt,
  };
  await base.commit(
    author,
    { action: "signing-secret.rotate", target: pathOf(scope), scope, detail: { previousExpiresAt } },
    base.db.update(environments).set(change).where(within(environments, scope)),
  );
  return { signingSecret, previousExpiresAt };
}
