import { Hono } from "hono";
import { cors } from "hono/cors";

export type Fetch = (request: Request, bindings?: object) => Response | Promise<Response>;

/**
 * Lets any page call the API with a token. Cookies are never allowed across origins, so a page gains nothing that
 * it does not bring itself.
 */
export function withCors(fetch: Fetch): Fetch {
  const policy = cors({
    origin: "*",
    exposeHeaders: ["retry-after", "x-request-id", "stepwell-position", "stepwell-ended"],
    maxAge: 7_200,
  });
  const app = new Hono<{ Bindings: object }>();
  for (const path of ["/api/*", "/t/*", "/health", "/openapi.json"]) app.use(path, policy);
  // What a wait URL answers is the tenant's, its CORS headers included.
  app.options("/w/*", policy);
  app.all("*", (http) => fetch(http.req.raw, http.env));
  // Most callers are not browsers, and need not pay for it.
  return (request, bindings) =>
    request.headers.has("origin") && !request.headers.has("upgrade")
      ? app.fetch(request, bindings)
      : fetch(request, bindings);
}
