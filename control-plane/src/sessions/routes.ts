import { done, type Identity, identity } from "@stepwell/sdk/api";
import { fields, Refusal, randomHex, sha256Hex } from "@stepwell/sdk/wire";
import { eq } from "drizzle-orm";
import type { KeyPrincipal, Operator, Principal } from "../access/principal.ts";
import type { Initiator } from "../audit/commit.ts";
import type { Dependencies } from "../dependencies.ts";
import { jsonResponse } from "../http/errors.ts";
import { type Route, route } from "../http/route.ts";
import { idOfKey } from "../keys/keys.ts";
import type { RunDependencies } from "../runs/dependencies.ts";
import { signedQuery, signQuery, verifyQuery } from "../secrets/signed-urls.ts";
import { operatorKeyId, SESSION_MS, sessionCookie, sessionOf } from "./cookie.ts";
import { findSession } from "./sessions.ts";
import { sessions } from "./tables.ts";

const LINK_MS = 7 * 24 * 3_600_000;

/** A URL that signs in with `key`. No route offers this, or a tenant could sign a victim in to its own environment. */
export function signInLink(deps: Dependencies, key: string): string {
  const keyId = idOfKey(key);
  return `${deps.publicUrl()}/api/session/link?key=${keyId}&${signQuery(deps.vault, ["sign-in", keyId], LINK_MS)}`;
}

export function sessionRoutes(deps: RunDependencies): Route[] {
  const { db, authenticator, idempotent, audit } = deps;

  async function open(initiator: Initiator & { principal: Operator | KeyPrincipal }): Promise<string> {
    const session = randomHex(32);
    const { principal } = initiator;
    const keyId = principal.kind === "operator" ? operatorKeyId(deps) : principal.keyId;
    await audit(
      initiator,
      { action: "session.open", target: "console" },
      db.insert(sessions).values({ hash: sha256Hex(session), keyId, expiresAt: Date.now() + SESSION_MS }),
    );
    return session;
  }

  return [
    route("GET", "/api/whoami", {
      summary: "Say who the credential belongs to, and what it may do",
      access: "any",
      answer: identity,
      handle: ({ principal }) => identityOf(principal),
    }),
    route("POST", "/api/session", {
      summary: "Sign in to the console: exchange a key, or the operator key, for a cookie",
      access: "any",
      answer: identity,
      async handle(call) {
        const { principal, requestId, http } = call;
        if (principal.kind === "token" || !http.req.header("authorization")) {
          throw new Refusal("forbidden", "Signing in takes a key or the operator key, in the Authorization header.");
        }
        const cookie = sessionCookie(deps, http.req.raw, await idempotent(call, () => open({ principal, requestId })));
        return jsonResponse(identityOf(principal), requestId, 200, { "set-cookie": cookie });
      },
    }),
    route("GET", "/api/session/link", {
      summary: "Sign in by the link that `stepwell dev` prints, and go to the console",
      access: "public",
      query: signedQuery.extend({ key: fields.shortText.default("") }),
      answer: "text/plain",
      async handle({ query, requestId, http }) {
        verifyQuery(deps.vault, ["sign-in", query.key], query);
        const session = await open({ principal: await authenticator.principalOfKey(query.key), requestId });
        const headers = {
          location: "/console/",
          "set-cookie": sessionCookie(deps, http.req.raw, session),
          "cache-control": "no-store",
        };
        return new Response(null, { status: 303, headers });
      },
    }),
    route("DELETE", "/api/session", {
      summary: "Sign out of the console",
      // A session whose key was revoked, or whose tenant is suspended, must still be able to leave.
      access: "public",
      answer: done,
      async handle({ requestId, http }) {
        const cookie = sessionOf(deps, http.req.raw);
        const session = cookie && (await findSession(db, sha256Hex(cookie)));
        if (cookie && session) {
          await db.delete(sessions).where(eq(sessions.hash, sha256Hex(cookie)));
          deps.caches.invalidate(session.tenant ?? undefined);
        }
        return jsonResponse({ ok: true }, requestId, 200, { "set-cookie": sessionCookie(deps, http.req.raw, "") });
      },
    }),
  ];
}

function identityOf(principal: Principal): Identity {
  if (principal.kind === "operator") return principal;
  if (principal.kind === "token") {
    const { scope, ...rest } = principal;
    return { ...rest, ...scope };
  }
  const { kind, scope, keyId, keyName, role } = principal;
  return { kind, ...scope, keyId, keyName, role };
}
