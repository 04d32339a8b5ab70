import { CSRF_HEADER } from "@stepwell/sdk/api";
import { Refusal } from "@stepwell/sdk/wire";
import { parse, serialize } from "hono/utils/cookie";
import type { Dependencies } from "../dependencies.ts";

export const SESSION_MS = 12 * 3_600_000;

/** Cookies ignore ports, so two servers on one host need different names. */
function cookieName({ vault }: Dependencies): string {
  return `stepwell_session_${vault.secretFor("cookie name").slice(0, 8)}`;
}

/** What a session of the operator has in place of a key's id. */
export function operatorKeyId({ vault, operatorKeyHash }: Dependencies): string {
  return `operator:${vault.secretFor(`operator ${operatorKeyHash}`).slice(0, 16)}`;
}

/** A `Set-Cookie` header. An empty `session` clears the cookie. It is never sent to tenants' endpoints, under `/e`. */
export function sessionCookie(deps: Dependencies, request: Request, session: string): string {
  return serialize(cookieName(deps), session, {
    path: "/api",
    httpOnly: true,
    sameSite: "Strict",
    secure: (request.headers.get("origin") ?? request.url).startsWith("https:"),
    maxAge: session === "" ? 0 : SESSION_MS / 1_000,
  });
}

/** The request's session, if it has one. Refuses a request that another site could have made the browser send. */
export function sessionOf(deps: Dependencies, request: Request): string | undefined {
  const { headers, method } = request;
  const name = cookieName(deps);
  const session = parse(headers.get("cookie") ?? "", name)[name];
  if (!session) return undefined;
  if (!isSameOrigin(deps, request)) {
    throw new Refusal("forbidden", "The console's cookie works only from the console. Use a token on other pages.");
  }
  // No form can send this header, and CORS never allows it together with a cookie.
  if (method !== "GET" && method !== "HEAD" && headers.get(CSRF_HEADER) !== "1") {
    throw new Refusal("forbidden", `With the console's cookie, this request needs the header ${CSRF_HEADER}: 1.`);
  }
  return session;
}

/** `SameSite` alone would admit other ports and sibling subdomains. */
function isSameOrigin({ publicUrl }: Dependencies, { headers, url }: Request): boolean {
  const site = headers.get("sec-fetch-site");
  if (site !== null) return site === "same-origin" || site === "none";
  const origin = headers.get("origin");
  return origin === null || [url, publicUrl()].some((own) => new URL(own).origin === origin);
}
