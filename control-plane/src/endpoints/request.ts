import { derive, type EndpointRequest, sha256Hex } from "@stepwell/sdk/wire";
import { readBytes } from "../http/body.ts";

/** In base64, and with its headers, a body this long still fits in one value. */
const MAX_BODY_BYTES = 11 * 1024 * 1024;

/** Headers about one connection, and not about the message. */
export const HOP_BY_HOP =
  /^(connection|keep-alive|proxy-.*|te|trailer|transfer-encoding|upgrade|expect|content-length|stepwell-.*)$/;

/** Headers that a proxy adds, or a client changes, when the same request is sent again. */
const INCIDENTAL =
  /^(x-forwarded-.*|forwarded|via|x-real-ip|true-client-ip|cdn-loop|cf-(?!access).*|x-amzn-trace-id|x-(request|correlation)-id|x-b3-.*|b3|traceparent|tracestate|baggage|sentry-trace|sec-.*|accept(-.*)?|user-agent|referer|host|date|priority|prefer|pragma|cache-control)$/;

/**
 * A request as the run will hold it, without the platform's credentials. The `Authorization` of a public endpoint is
 * the tenant's business, unless `isOurs` knows it.
 */
export async function recordRequest(
  request: Request,
  options: { publicUrl: string; isPublic: boolean; isOurs(text: string): boolean },
): Promise<EndpointRequest> {
  const headers: EndpointRequest["headers"] = [];
  for (const [name, sent] of request.headers) {
    const value = name === "cookie" ? withoutSession(sent) : sent;
    const secret = (name === "authorization" && !options.isPublic) || options.isOurs(value);
    if (!secret && !HOP_BY_HOP.test(name) && (value !== "" || sent === "")) headers.push([name, value]);
  }
  const { method } = request;
  const { pathname, search } = new URL(request.url);
  const body = method === "GET" || method === "HEAD" ? undefined : await readBytes(request, MAX_BODY_BYTES);
  return { method, url: options.publicUrl + pathname + search, headers, ...(body?.length ? { body } : {}) };
}

function withoutSession(cookies: string): string {
  const kept = cookies.split(";").filter((cookie) => !/^\s*(__\w+-)?stepwell_session/.test(cookie));
  return kept.join(";").trim();
}

/** The same for a request and its repeat. Any header may be a credential, so all count but the incidental ones. */
export function fingerprintOf({ method, url, headers, body }: EndpointRequest): string {
  return derive(method, url, ...headers.filter(([name]) => !INCIDENTAL.test(name)).flat(), sha256Hex(body ?? ""));
}
