import { done, type Identity, identity } from "@stepwell/sdk/api";
import { fields, Refusal, randomHex, sha256Hex } from "@stepwell/sdk/wire";
import { eq } from "drizzle-orm";
import type { KeyHolder, Operator, Principal } from "../access/principal.ts";
import type { Author } from "../audit/commit.ts";
import type { Base } from "../base.ts";
import { jsonResponse } from "../http/errors.ts";
import { type Route, route } from "../http/route.ts";
import { idOfKey } from "../keys/keys.ts";
import { signedQuery, signQuery, verifyQuery } from "../secrets/signed-urls.ts";
import { operatorKeyId, SESSION_MS, sessionCookie, sessionOf } from "./cookie.ts";
import { sessions } from "./tables.ts";

const LINK_MS = 7 * 24 * 3_600_000;

/** No route makes one: a tenant could then sign a victim in to the tenant's own environment, by a click. */
export function signInLink(base: Base, key: string): string {
  const keyId = idOfKey(key);
  return `${base.publicUrl()}/api/session/link?key=${keyId}&${signQuery(base.vault, ["sign-in", keyId], LINK_MS)}`;
}

export function sessionRoutes(base: Base, holderOf: (keyId: string) => Promise<KeyHolder>): Route[] {
  const { db, once, commit } = base;

  async function open(author: Author & { principal: Operator | KeyHolder }): Promise<string> {
    const session = randomHex(32);
    const { principal } = author;
    const keyId = principal.kind === "operator" ? operatorKeyId(base) : principal.keyId;
    await commit(
      author,
      { action: "session.open", target: "console" },
      db.insert(sessions).values({ hash: sha256Hex(session), keyId, expiresAt: Date.now() + SESSION_MS }),
    );
    return session;
  }

  return [
    route({
      method: "GET",
      path: "/api/whoami",
      summary: "Say who the credential belongs to, and what it may do",
      access: "any",
      answer: identity,
      handle: ({ principal }) => identityOf(principal),
    }),
    route({
      method: "POST",
      path: "/api/session",
      summary: "Sign in to the console: exchange a key, or the operator key, for a cookie",
      access: "any",
      answer: identity,
      async handle(call) {
        const { principal, requestId, http } = call;
        if (principal.kind === "token" || !http.req.header("authorization")) {
          throw new Refusal("forbidden", "Signing in takes a key or the operator key, in the Authorization header.");
        }
        const cookie = sessionCookie(base, http.req.raw, await once(call, () => open({ principal, requestId })));
        return jsonResponse(identityOf(principal), requestId, 200, { "set-cookie": cookie });
      },
    }),
    route({
      method: "GET",
      path: "/api/session/link",
      summary: "Sign in by the link that `stepwell dev` prints, and go to the console",
      access: "public",
      query: signedQuery.extend({ key: fields.shortText.default("") }),
      answer: "text/plain",
      async handle({ query, requestId, http }) {
        verifyQuery(base.vault, ["sign-in", query.key], query);
        const session = await open({ principal: await holderOf(query.key), requestId });
        const headers = {
          location: "/console/",
          "set-cookie": sessionCookie(base, http.req.raw, session),
          "cache-control": "no-store",
        };
        return new Response(null, { status: 303, headers });
      },
    }),
    route({
      method: "DELETE",
      path: "/api/session",
      summary: "Sign out of the console",
      // A session whose key was revoked, or whose tenant is suspended, must still be able to leave.
      access: "public",
      answer: done,
      async handle({ requestId, http }) {
        const session = sessionOf(base, http.req.raw);
        if (session !== undefined) {
          const ended = await db
            .delete(sessions)
            .where(eq(sessions.hash, sha256Hex(session)))
            .returning();
          if (ended.length > 0) base.caches.invalidate(undefined);
        }
        return jsonResponse({ ok: true }, requestId, 200, { "set-cookie": sessionCookie(base, http.req.raw, "") });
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
