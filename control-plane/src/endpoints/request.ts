import { limits } from "@stepwell/sdk/values";
import { derive, type EndpointRequest, sha256Hex } from "@stepwell/sdk/wire";
import { decodeJwt } from "jose";
import type { Core } from "../core.ts";
import { readBytes } from "../http/body.ts";
import { isKey } from "../keys/keys.ts";

/** Headers about one connection, and not about the message. */
export const HOP_BY_HOP =
  /^(connection|keep-alive|proxy-.*|te|trailer|transfer-encoding|upgrade|expect|content-length|stepwell-.*)$/;

/** Headers that a proxy adds, or a client changes, when the same request is sent again. */
const INCIDENTAL =
  /^(x-forwarded-.*|forwarded|via|x-real-ip|true-client-ip|cdn-loop|cf-(?!access).*|x-amzn-trace-id|x-(request|correlation)-id|x-b3-.*|b3|traceparent|tracestate|baggage|sentry-trace|sec-.*|accept(-.*)?|user-agent|referer|host|date|priority|prefer|pragma|cache-control)$/;

/** A request as the run will hold it, without the platform's credentials. Any other credential is the tenant's. */
export async function recordRequest(request: Request, { gate, publicUrl }: Core): Promise<EndpointRequest> {
  const headers: EndpointRequest["headers"] = [];
  for (const [name, sent] of request.headers) {
    const value = name === "cookie" ? withoutSession(sent) : sent;
    const secret = looksLikeOurs(value) || (name === "authorization" && (await opensTheGate(gate, request)));
    if (!secret && !HOP_BY_HOP.test(name) && (value !== "" || sent === "")) headers.push([name, value]);
  }
  const { method } = request;
  const { pathname, search } = new URL(request.url);
  const body = method === "GET" || method === "HEAD" ? undefined : await readBytes(request, limits.valueBytes);
  return { method, url: publicUrl() + pathname + search, headers, ...(body?.length ? { body } : {}) };
}

/** A key or a token of this platform, even one that is revoked, expired or another tenant's. */
function looksLikeOurs(value: string): boolean {
  return value.split(/[\s,;="]+/).some((word) => isKey(word) || isToken(word));
}

function isToken(word: string): boolean {
  try {
    return word.startsWith("eyJ") && String(decodeJwt(word).aud).startsWith("stepwell/");
  } catch {
    return false;
  }
}

/** The operator key has no shape to know it by. */
async function opensTheGate(gate: Core["gate"], request: Request): Promise<boolean> {
  try {
    await gate.authenticate(request);
    return true;
  } catch {
    return false;
  }
}

function withoutSession(cookies: string): string {
  const kept = cookies.split(";").filter((cookie) => !/^\s*(__\w+-)?stepwell_session/.test(cookie));
  return kept.join(";").trim();
}

/** The same for a request and its repeat. Any header may be a credential, so all count but the incidental ones. */
export function fingerprintOf({ method, url, headers, body }: EndpointRequest): string {
  return derive(method, url, ...headers.filter(([name]) => !INCIDENTAL.test(name)).flat(), sha256Hex(body ?? ""));
}
