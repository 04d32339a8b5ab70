import * as z from "zod";
import type { Client, Query, RunFilter } from "../client/index.ts";
import { endsRun } from "../client/records.ts";
import { runPath } from "../client/runs.ts";
import { findStrayFilter, LABEL_PARAMETER } from "../protocol/api/stray-filters.ts";
import { fromFields } from "../protocol/values/index.ts";
import * as wire from "../protocol/wire/index.ts";
import type { RunOperation } from "./auth.ts";
import type { Dialect, PreparedRequest, Route, RouteRequest } from "./dialect.ts";
import { type Feed, type FeedEvent, openUpstream } from "./feed.ts";
import { openListFeed } from "./list-feed.ts";
import { mergedFeed, readCursors } from "./merged-feed.ts";
import type { RequestGuard } from "./request-guard.ts";
import { labelsIn, readBody, validate } from "./requests.ts";
import { errorResponse, jsonResponse, refusal, withoutStacks } from "./responses.ts";

type NativeOperation =
  | ("trigger" | "runs" | "runsSubscribe" | "run" | "steps" | "step" | "logs" | "subscribe" | "stream")
  | ("sendEvent" | "signal" | "completeToken" | "cancel" | "retrigger" | "resume" | "delete");

function allowedFieldsError(fields: string): { error: (issue: { code: string }) => string | undefined } {
  return {
    error: ({ code }) => (code === "unrecognized_keys" ? `Through a handler, the body may hold ${fields}.` : undefined),
  };
}

/**
 * The same fields as an access token may set. Others would let a caller pick old code, jump a queue or forge a context.
 */
const callerTriggerBody = z.strictObject(
  wire.triggerBody.pick({ workflowId: true, input: true, inputMeta: true, idempotencyKey: true, labels: true }).shape,
  allowedFieldsError("only workflowId, input, idempotencyKey and labels"),
);
const noFields = z.strictObject({}, allowedFieldsError("nothing"));

const eventId = z.string().regex(/^[!-~]*$/, "This is not the id of an event.");
const time = z.coerce.number().int().optional();
const filterFields = z.object({ status: z.array(wire.runStatus).optional(), since: time, until: time });

/** What `filterIn` reads. */
const FILTERS = ["workflowId", "status", "tag", "runId", "version", "since", "until", LABEL_PARAMETER];
const PAGE = ["limit", "cursor", "offset"];

type Action = (guard: RequestGuard, run: wire.Run) => Promise<Response | Feed>;

/** The run routes of the HTTP API, so that `createClient` and the hooks work with no credential. */
export function nativeDialect(client: Client): Dialect<NativeOperation> {
  function onRun(
    method: Route["method"],
    path: string,
    operation: RunOperation,
    prepare: (call: RouteRequest) => Action | Promise<Action>,
  ): Route {
    return {
      method,
      path: `/api/runs/:runId${path}`,
      async prepare(call): Promise<PreparedRequest> {
        const { runId } = validate(call.params, z.object({ runId: wire.fields.name }));
        const action = await prepare(call);
        return { operation, runId, perform: async (guard) => action(guard, await guard.run(runId, operation)) };
      },
    };
  }

  /** For a route that lists, `item` is the schema of its records. */
  const readRoute = (route: string, operation: RunOperation, parameters: string[], item?: z.ZodObject): Route =>
    onRun("GET", `/${route}`, operation, ({ query }) => {
      if (item) refuseStrayFilters(query, parameters, item);
      return async (guard, run) => respond(await guard.get(run, [route], pickParameters(query, parameters)));
    });

  const sendRoute = (path: string, schema: z.ZodType<object>, operation: RunOperation = "signal"): Route =>
    onRun("POST", path, operation, async ({ request, params }) => {
      const body = await readBody(request, schema);
      return async (guard, run) => respond(await guard.post(run, segmentsOf(path, params), body));
    });

  const restartRoute = (operation: "retrigger" | "resume"): Route =>
    onRun("POST", `/${operation}`, operation, async ({ request }) => {
      await readBody(request, noFields);
      return async (guard, run) => respond(await guard.restart(run, operation));
    });

  const feedRoute = (path: string): Route =>
    onRun("GET", path, "subscribe", (call) => {
      refuseStrayFilters(call.query, ["after"]);
      return async (guard, run) => {
        const options = { lastEventId: lastEventIdOf(call), signal: guard.signal };
        const upstreamPath = runPath(run.id, ...segmentsOf(path, call.params));
        const upstream = await openUpstream<wire.RunFrame>(client, upstreamPath, options);
        const events = eventsWithoutStacks(upstream.events, endsRun);
        return { ...upstream, events, recheck: (fresh) => fresh.run(run.id, "subscribe") };
      };
    });

  const routes: Record<NativeOperation, Route> = {
    trigger: {
      method: "POST",
      path: "/api/runs",
      async prepare({ request, query }) {
        const body = await readBody(request, callerTriggerBody);
        const { workflowId, idempotencyKey, labels } = body;
        const input = fromFields(body, "input");
        const perform = async (guard: RequestGuard): Promise<Response> => {
          const run = await guard.start(await guard.approve({ workflowId, input, idempotencyKey, labels }));
          // Waiting reveals the result, and a caller who may trigger may not be allowed to read.
          const waits = query.has("wait") && !wire.hasEnded(run.status) && (await guard.allows(run, "read"));
          const later = waits ? await guard.get<wire.Run>(run, [], pickParameters(query, ["wait"])) : run;
          return respond({ ...later, created: run.created });
        };
        return { operation: "trigger", workflowId, input, perform };
      },
    },
    runs: {
      method: "GET",
      path: "/api/runs",
      prepare({ query }) {
        refuseStrayFilters(query, [...FILTERS, ...PAGE]);
        const filter = filterIn(query);
        const page = pickParameters(query, PAGE);
        return { operation: "list", perform: async (guard) => respond(await guard.list(filter, page)) };
      },
    },
    runsSubscribe: {
      method: "GET",
      path: "/api/runs/subscribe",
      prepare(call) {
        if (call.query.has("run")) {
          refuseStrayFilters(call.query, ["run", "after"]);
          const cursors = readCursors(call.query);
          return { operation: "subscribe", perform: (guard) => mergedFeed(client, guard, cursors) };
        }
        refuseStrayFilters(call.query, [...FILTERS, "after", "run"]);
        const filter = filterIn(call.query);
        const perform = async (guard: RequestGuard): Promise<Feed> => {
          const feed = await openListFeed(client, guard, filter, lastEventIdOf(call));
          return { ...feed, events: eventsWithoutStacks(feed.events, () => false) };
        };
        return { operation: "list", perform };
      },
    },
    run: onRun("GET", "", "read", ({ query }) => async (guard, run) => {
      const waits = query.has("wait") && !wire.hasEnded(run.status);
      return respond(waits ? await guard.get(run, [], pickParameters(query, ["wait"])) : run);
    }),
    steps: readRoute("steps", "steps", ["limit", "cursor", "timeline"], wire.step),
    step: readRoute("step", "steps", ["address"]),
    logs: readRoute("logs", "logs", ["limit", "cursor", "level", "step", "search"], wire.logLine),
    subscribe: feedRoute("/subscribe"),
    stream: feedRoute("/streams/:name"),
    sendEvent: sendRoute("/events", wire.runEventBody),
    signal: sendRoute("/signals", wire.signalBody),
    completeToken: sendRoute("/tokens/:tokenId", wire.completeTokenBody),
    cancel: sendRoute("/cancel", z.object({ reason: wire.fields.shortText.optional() }), "cancel"),
    retrigger: restartRoute("retrigger"),
    resume: restartRoute("resume"),
    delete: onRun("DELETE", "", "delete", () => async (guard, run) => {
      await guard.delete(run);
      return jsonResponse({ ok: true });
    }),
  };
  const refuse: Dialect["refuse"] = (error) => errorResponse({ error: error.code, message: error.message }, error);
  const message = "A handler serves only the routes of runs. Check the path, and the base path given to `handle`.";
  return { routes, refuse, noRoute: () => refuse(refusal("not_found", message)) };
}

function respond(body: unknown): Response {
  return jsonResponse(withoutStacks(body));
}

async function* eventsWithoutStacks<T>(
  events: AsyncIterable<{ id?: string; data: T }>,
  isLast: (frame: T) => boolean,
): AsyncGenerator<FeedEvent> {
  for await (const { id, data } of events) {
    yield { id, data: withoutStacks(data) };
    if (isLast(data)) return;
  }
}

function segmentsOf(path: string, params: RouteRequest["params"]): string[] {
  const parts = path.split("/").slice(1);
  return parts.map((part) => (part.startsWith(":") ? (params[part.slice(1)] ?? "") : part));
}

function lastEventIdOf({ request, query }: RouteRequest): string | undefined {
  return validate(request.headers.get("last-event-id") ?? query.get("after") ?? undefined, eventId.optional());
}

function pickParameters(query: URLSearchParams, names: string[]): Query {
  return Object.fromEntries(names.map((name) => [name, query.get(name) ?? undefined]));
}

function refuseStrayFilters(query: URLSearchParams, names: string[], item?: z.ZodObject): void {
  const stray = findStrayFilter(query.keys(), { names, fields: Object.keys(item?.shape ?? {}) });
  if (stray) throw refusal("invalid_request", stray);
}

function filterIn(query: URLSearchParams): RunFilter {
  const all = (name: string): string[] | undefined => (query.has(name) ? query.getAll(name) : undefined);
  return {
    ...validate({ ...pickParameters(query, ["since", "until"]), status: all("status") }, filterFields),
    workflowId: all("workflowId"),
    runId: all("runId"),
    tag: all("tag"),
    version: query.get("version") ?? undefined,
    labels: labelsIn(query),
  };
}
