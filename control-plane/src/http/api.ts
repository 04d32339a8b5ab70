import type { LogFields, Services } from "@stepwell/orchestrator";
import { fields, Refusal } from "@stepwell/sdk/wire";
import { type Context, Hono } from "hono";
import type { Gate } from "../access/gate.ts";
import { authorize } from "../access/principal.ts";
import { parseJson, readBytes } from "./body.ts";
import { causeOf, errorResponse, jsonResponse } from "./errors.ts";
import { parametersOf, refuseStrayFilters } from "./list-query.ts";
import type { Call, Route } from "./route.ts";
import { validate } from "./validate.ts";

interface ApiOptions {
  routes: readonly Route[];
  gate: Gate;
  log: Services["log"];
  observe?(route: Route, status: number, elapsedMs: number): void;
}

const DEFAULT_BODY_BYTES = 1024 * 1024;

/** Serves routes: authenticates, authorizes, validates, handles and logs, in that order. */
export function createApi({ routes, gate, log, observe }: ApiOptions): Hono {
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
    const notes: Record<string, LogFields[string]> = { requestId, method: http.req.method, route: route.path };
    let response: Response;
    try {
      const answer = await route.handle(await callOf(route, http, requestId, notes));
      if (answer instanceof Response) {
        response = answer;
        response.headers.set("x-request-id", requestId);
        // Hono drops the body of an answer to HEAD unread, which would leave a stream open.
        if (http.req.method === "HEAD") await response.body?.cancel();
      } else {
        // An answer that was held back goes only to a caller who is still allowed in.
        if (route.access !== "public" && http.req.query("wait") !== undefined) await recheck(http.req.raw);
        response = jsonResponse(answer, requestId);
      }
    } catch (error) {
      response = errorResponse(error, requestId);
      if (response.status >= 500) notes.error = causeOf(error);
    }
    const { status } = response;
    const elapsedMs = Date.now() - startedAt;
    observe?.(route, status, elapsedMs);
    log(status >= 500 ? "error" : "info", "request", Object.assign(notes, { status, elapsedMs }));
    return response;
  }

  async function callOf(route: Route, http: Context, requestId: string, notes: object): Promise<Call> {
    const request = http.req.raw;
    const principal = route.access === "public" ? undefined : await gate.authenticate(request);
    if (principal) {
      if (principal.kind !== "operator") Object.assign(notes, principal.scope);
      authorize(principal, route);
    }
    const params: Record<string, string> = http.req.param();
    if (Object.values(params).some((value) => value.includes("\0"))) {
      throw new Refusal("not_found", "Nothing has a name with a NUL character in it.");
    }
    if (route.list) refuseStrayFilters(queryOf(request.url), parametersOf(route));
    const requestKey = http.req.header("idempotency-key");
    const json = route.body && parseJson(await readBytes(request, route.maxBodyBytes ?? DEFAULT_BODY_BYTES));
    return {
      principal,
      params,
      query: route.query && validate(route.query, queryOf(request.url), "The query"),
      body: route.body && validate(route.body, json === undefined ? {} : json, "The request body"),
      requestKey: requestKey ? validate(fields.name, requestKey, "The Idempotency-Key header") : undefined,
      requestId,
      http,
      note: (added) => Object.assign(notes, added),
      lease: () => gate.lease(request),
    };
  }

  async function recheck(request: Request): Promise<void> {
    try {
      await gate.authenticate(request);
    } catch (error) {
      // The work is done. A database that has since gone down is no reason to say otherwise.
      if (error instanceof Refusal && error.code !== "unavailable") throw error;
    }
  }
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
