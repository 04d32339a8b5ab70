import type { LogFields, Services } from "@stepwell/orchestrator";
import { fields, Refusal } from "@stepwell/sdk/wire";
import { type Context, Hono } from "hono";
import { cors } from "hono/cors";
import type { Authenticator } from "../access/authenticator.ts";
import { authorize, type Principal } from "../access/principal.ts";
import type { Turns } from "../turns/turns.ts";
import { atOnce, paceFor, SMALL_BYTES } from "../turns/turns.ts";
import { parseJson, readBytes } from "./body.ts";
import { causeOf, errorResponse, responseOfJson } from "./errors.ts";
import { JsonPieces, jsonBody } from "./json-stream.ts";
import { parametersOf, refuseStrayFilters } from "./query.ts";
import type { Call, Route } from "./route.ts";
import { validate } from "./validate.ts";

interface ApiOptions {
  routes: readonly Route[];
  authenticator: Authenticator;
  turns: Turns;
  log: Services["log"];
  observe?(route: Route, status: number, elapsedMs: number): void;
}

const DEFAULT_BODY_BYTES = 1024 * 1024;

/** About how much of a stored value is read, parsed and serialised again in a millisecond. */
const CHARACTERS_PER_MS = 50_000;

/** Serves routes: authenticates, authorizes, validates, handles and logs, in that order. */
export function createApi({ routes, authenticator, turns, log, observe }: ApiOptions): Hono {
  const app = new Hono();
  for (const route of routes) app.on(route.method, route.path, (http) => serve(route, http));
  app.notFound(({ req }) => {
    const message = `There is no route ${req.method} ${req.path.slice(0, 200)}. /openapi.json lists them all.`;
    return errorResponse(new Refusal("not_found", message), crypto.randomUUID());
  });
  return app;

  async function serve(route: Route, http: Context): Promise<Response> {
    const startedAt = Date.now();
    const requestId = crypto.randomUUID();
    const logFields: Record<string, LogFields[string]> = { requestId, method: http.req.method, route: route.path };
    let response: Response;
    try {
      const call = await callOf(route, http, requestId, logFields);
      const payer = payerOf(call.principal);
      const mustQueue = route.readsValues && turns.owes(payer);
      const answer = await (mustQueue ? turns.stages(payer)(() => route.handle(call)) : route.handle(call));
      if (answer instanceof Response) {
        response = answer;
        response.headers.set("x-request-id", requestId);
        // Hono drops the body of an answer to HEAD unread, which would leave a stream open.
        if (http.req.method === "HEAD") await response.body?.cancel();
      } else {
        // The credential may have been revoked while `?wait` held the answer.
        if (route.access !== "public" && http.req.query("wait") !== undefined) await recheck(http.req.raw);
        const body = await call.pace(() =>
          jsonBody(answer, {
            // A slow reader must not go on reading fresh data with a credential that has been revoked.
            beforePiece: async () => (answer instanceof JsonPieces ? recheck(http.req.raw) : undefined),
            onFailure: (error) => log("warn", "An answer broke off.", { ...logFields, error: causeOf(error) }),
          }),
        );
        if (route.readsValues && typeof body === "string" && body.length > SMALL_BYTES) {
          turns.charge(payer, body.length / CHARACTERS_PER_MS);
        }
        response = responseOfJson(body, requestId);
        if (http.req.method === "HEAD" && typeof body !== "string") await body.cancel();
      }
    } catch (error) {
      response = errorResponse(error, requestId);
      if (response.status >= 500) logFields.error = causeOf(error);
    }
    const { status } = response;
    const elapsedMs = Date.now() - startedAt;
    observe?.(route, status, elapsedMs);
    log(status >= 500 ? "error" : "info", "request", Object.assign(logFields, { status, elapsedMs }));
    return response;
  }

  async function callOf(route: Route, http: Context, requestId: string, logFields: object): Promise<Call> {
    const request = http.req.raw;
    const principal = route.access === "public" ? undefined : await authenticator.authenticate(request);
    if (principal) {
      if (principal.kind !== "operator") Object.assign(logFields, principal.scope);
      authorize(principal, route);
    }
    const params: Record<string, string> = http.req.param();
    if (Object.values(params).some((value) => value.includes("\0"))) {
      throw new Refusal("not_found", "Nothing has a name with a NUL character in it.");
    }
    if (route.list) refuseStrayFilters(queryOf(request.url), parametersOf(route));
    const requestKey = http.req.header("idempotency-key");
    const { body: schema, maxBodyBytes = DEFAULT_BODY_BYTES } = route;
    const bytes = schema && (await readBytes(request, maxBodyBytes));
    const pace = bytes ? paceFor(turns, payerOf(principal), bytes.length) : atOnce;
    const json = bytes && (await parseJson(bytes, pace));
    return {
      principal,
      params,
      query: route.query && validate(route.query, queryOf(request.url), "The query"),
      body: schema && (await pace(() => validate(schema, json === undefined ? {} : json, "The request body"))),
      pace,
      requestKey: requestKey ? validate(fields.name, requestKey, "The Idempotency-Key header") : undefined,
      requestId,
      http,
      addLogFields: (added) => Object.assign(logFields, added),
      watchCredential: () => authenticator.watchCredential(request),
    };
  }

  async function recheck(request: Request): Promise<void> {
    try {
      await authenticator.authenticate(request);
    } catch (error) {
      // The handler has succeeded, so a database outage during the recheck must not fail the request.
      if (error instanceof Refusal && error.code !== "unavailable") throw error;
    }
  }
}

/** The operator and anonymous callers share a name that no tenant can have. */
function payerOf(principal: Principal | undefined): string {
  return principal && principal.kind !== "operator" ? principal.scope.tenant : "";
}

function queryOf(url: string): Record<string, string | string[]> {
  const query: Record<string, string | string[]> = Object.create(null);
  const start = url.indexOf("?");
  if (start < 0) return query;
  for (const [name, value] of new URLSearchParams(url.slice(start))) {
    const earlier = query[name];
    query[name] = earlier === undefined ? value : [earlier, value].flat();
  }
  return query;
}

export type Fetch = (request: Request, bindings?: object) => Response | Promise<Response>;

/**
 * Lets any page call the API with an access token. Cookies are never allowed across origins, so a page can use only a
 * credential that it sends itself.
 */
export function withCors(fetch: Fetch): Fetch {
  const policy = cors({
    origin: "*",
    exposeHeaders: ["retry-after", "x-request-id", "stepwell-position", "stepwell-ended"],
    maxAge: 7_200,
  });
  const app = new Hono<{ Bindings: object }>();
  for (const path of ["/api/*", "/t/*", "/health", "/openapi.json"]) app.use(path, policy);
  // Only the preflight: a result link's response is the tenant's, CORS headers included.
  app.options("/w/*", policy);
  app.all("*", (http) => fetch(http.req.raw, http.env));
  // Most callers are not browsers, and skip the cost of the middleware.
  return (request, bindings) =>
    request.headers.has("origin") && !request.headers.has("upgrade")
      ? app.fetch(request, bindings)
      : fetch(request, bindings);
}
