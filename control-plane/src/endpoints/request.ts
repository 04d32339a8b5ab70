import { limits } from "@stepwell/sdk/values";
import { derive, digestOf, type EndpointRequest } from "@stepwell/sdk/wire";
import { decodeJwt } from "jose";
import { readBytes } from "../http/body.ts";
import { isKey } from "../keys/keys.ts";
import type { RunDependencies } from "../runs/dependencies.ts";

/** Headers about one connection, and not about the message. */
export const HOP_BY_HOP =
  /^(connection|keep-alive|proxy-.*|te|trailer|transfer-encoding|upgrade|expect|content-length|stepwell-.*)$/;

/** Headers that a proxy adds, or a client changes, when the same request is sent again. */
const INCIDENTAL =
  /^(x-forwarded-.*|forwarded|via|x-real-ip|true-client-ip|cdn-loop|cf-(?!access).*|x-amzn-trace-id|x-(request|correlation)-id|x-b3-.*|b3|traceparent|tracestate|baggage|sentry-trace|sec-.*|accept(-.*)?|user-agent|referer|host|date|priority|prefer|pragma|cache-control)$/;

/** A request as the run will hold it, without the platform's credentials. Any other credential is the tenant's. */
export async function recordRequest(
  request: Request,
  { authenticator, publicUrl }: RunDependencies,
): Promise<EndpointRequest> {
  const headers: EndpointRequest["headers"] = [];
  for (const [name, sent] of request.headers) {
    const value = name === "cookie" ? withoutSession(sent) : sent;
    // The operator key has no recognisable format, so the only test is to authenticate with it.
    const secret =
      hasPlatformKeyOrToken(value) ||
      (name === "authorization" && (await authenticator.authenticate(request).catch(() => undefined)) !== undefined);
    if (!secret && !HOP_BY_HOP.test(name) && (value !== "" || sent === "")) headers.push([name, value]);
  }
  const { method } = request;
  const { pathname, search } = new URL(request.url);
  const body = method === "GET" || method === "HEAD" ? undefined : await readBytes(request, limits.valueBytes);
  return { method, url: publicUrl() + pathname + search, headers, ...(body?.length ? { body } : {}) };
}

/** A key or a token of this platform, even one that is revoked, expired or another tenant's. */
function hasPlatformKeyOrToken(value: string): boolean {
  return value.split(/[\s,;="]+/).some((word) => isKey(word) || isAccessToken(word));
}

function isAccessToken(word: string): boolean {
  try {
    return word.startsWith("eyJ") && String(decodeJwt(word).aud).startsWith("stepwell/");
  } catch {
    return false;
  }
}

function withoutSession(cookies: string): string {
  const kept = cookies.split(";").filter((cookie) => !/^\s*(__\w+-)?stepwell_session/.test(cookie));
  return kept.join(";").trim();
}

/** A digest that a request shares with its retries. Any header may be a credential, so all count but `INCIDENTAL`. */
export async function fingerprintOf({ method, url, headers, body }: EndpointRequest): Promise<string> {
  const bodySha256 = await digestOf(new Uint8Array(body ?? []));
  return derive(method, url, ...headers.filter(([name]) => !INCIDENTAL.test(name)).flat(), bodySha256);
}
