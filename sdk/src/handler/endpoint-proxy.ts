import * as z from "zod";
import { fromBase64 } from "../protocol/values/index.ts";
import { jsonResponse } from "./responses.ts";

export interface EndpointProxyOptions {
  /** The platform. Default `STEPWELL_URL`. */
  url?: string;
  /** Any key of the endpoint's environment. Default `STEPWELL_KEY`. */
  key?: string;
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

const envelope = z.object({
  status: z.number(),
  headers: z.array(z.tuple([z.string(), z.string()])),
  body: z.string(),
});

/**
 * Serves an endpoint's `asyncRedirectUrl` on the app's own origin: it holds the request while the run is unfinished,
 * and then gives the run's response, cookies included. The caller needs only the token in the URL. The key makes the
 * platform refuse another tenant's token, with which that tenant could serve its own page from this origin.
 * @example export const GET = endpointProxy(); // Reads STEPWELL_URL and STEPWELL_KEY.
 */
export function endpointProxy(options: EndpointProxyOptions = {}): (request: Request) => Promise<Response> {
  return async (request) => {
    const variables = globalThis.process?.env ?? {};
    const { url: platform = variables.STEPWELL_URL, key = variables.STEPWELL_KEY } = options;
    if (!platform || !key)
      throw new TypeError("endpointProxy() needs `url` and `key`, or STEPWELL_URL and STEPWELL_KEY.");
    if (request.method === "OPTIONS") return new Response(null, { status: 204, headers: { allow: "GET, HEAD" } });
    const { search, searchParams } = new URL(request.url);
    const token = searchParams.get("token") ?? "";
    if (!/^[\w-][\w.-]*$/.test(token)) {
      const message = "The URL has no `token`, or a damaged one. Follow the endpoint's redirect as it was given.";
      return jsonResponse({ error: "invalid_request", message }, 400);
    }
    const prefer = request.headers.get("prefer");
    try {
      const answer = await (options.fetch ?? fetch)(`${platform.replace(/\/+$/, "")}/w/${token}?envelope=true`, {
        redirect: "manual",
        headers: { authorization: `Bearer ${key}`, ...(prefer && { prefer }) },
        signal: request.signal,
      });
      // A bare query is this same URL, even behind a proxy that changes the host or path.
      return await relay(answer, search);
    } catch {
      const message = "The workflow service cannot be reached. Try this URL again shortly.";
      const response = jsonResponse({ error: "unavailable", message }, 503);
      response.headers.set("retry-after", "1");
      return response;
    }
  };
}

async function relay(answer: Response, ownUrl: string): Promise<Response> {
  const text = await answer.text();
  const headers = new Headers({ "cache-control": "no-store" });
  const retryAfter = answer.headers.get("retry-after");
  if (retryAfter) headers.set("retry-after", retryAfter);
  if (answer.headers.has("stepwell-pending")) {
    headers.set("location", ownUrl);
    headers.set("stepwell-pending", "1");
    return new Response(null, { status: answer.status, headers });
  }
  if (answer.headers.has("stepwell-envelope")) {
    const { body, ...init } = envelope.parse(JSON.parse(text));
    return new Response(body === "" ? null : fromBase64(body), init);
  }
  headers.set("content-type", "application/json");
  return new Response(text, { status: answer.status, headers });
}
