import * as z from "zod";
import type { Client, Query, RunFilter } from "../client/index.ts";
import { endsRun, hasEnded } from "../client/records.ts";
import { runPath } from "../client/runs.ts";
import { findStrayFilter, LABEL_PARAMETER } from "../protocol/api/stray-filters.ts";
import { fromFields } from "../protocol/values/index.ts";
import * as wire from "../protocol/wire/index.ts";
import type { Call, Dialect, Operation, Route } from "./dialect.ts";
import { type Feed, type FeedEvent, openUpstream } from "./feed.ts";
import type { Gate } from "./gate.ts";
import { labelsIn, readBody, validate } from "./incoming.ts";
import { openListFeed } from "./list-feed.ts";
import { mergedFeed, readCursors } from "./merged-feed.ts";
import type { RunOperation } from "./options.ts";
import { errorResponse, jsonResponse, refusal } from "./refusals.ts";
import { withoutStacks } from "./stacks.ts";

type NativeOperation =
  | ("trigger" | "runs" | "runsSubscribe" | "run" | "steps" | "step" | "logs" | "subscribe" | "stream")
  | ("sendEvent" | "signal" | "completeToken" | "cancel" | "retrigger" | "resume" | "delete");

function only(fields: string): { error: (issue: { code: string }) => string | undefined } {
  return {
    error: ({ code }) => (code === "unrecognized_keys" ? `Through a handler, the body may hold ${fields}.` : undefined),
  };
}

/** What a token may set. The rest would let a caller pick old code, jump a queue or forge a context. */
const callerTrigger = z.strictObject(
  wire.triggerBody.pick({ workflowId: true, input: true, inputMeta: true, idempotencyKey: true, labels: true }).shape,
  only("only workflowId, input, idempotencyKey and labels"),
);
const noFields = z.strictObject({}, only("nothing"));

const time = z.coerce.number().int().optional();
const filterFields = z.object({ status: z.array(wire.runStatus).optional(), since: time, until: time });

/** What `filterIn` reads. */
const FILTERS = ["workflowId", "status", "tag", "runId", "version", "since", "until", LABEL_PARAMETER];
const PAGE = ["limit", "cursor", "offset"];

type Action = (gate: Gate, run: wire.Run) => Promise<Response | Feed>;

/** The run routes of the HTTP API, so that `createClient` and the hooks work with no credential. */
export function nativeDialect(client: Client): Dialect<NativeOperation> {
  function onRun(
    method: Route["method"],
    path: string,
    operation: RunOperation,
    prepare: (call: Call) => Action | Promise<Action>,
  ): Route {
    return {
      method,
      path: `/api/runs/:runId${path}`,
      async prepare(call): Promise<Operation> {
        const { runId } = validate(call.params, z.object({ runId: wire.fields.name }));
        const action = await prepare(call);
        return { operation, runId, perform: async (gate) => action(gate, await gate.run(runId, operation)) };
      },
    };
  }

  /** `item` is given for a list, and is what it holds. */
  const reading = (route: string, operation: RunOperation, parameters: string[], item?: z.ZodObject): Route =>
    onRun("GET", `/${route}`, operation, ({ query }) => {
      if (item) refuseStrayFilters(query, parameters, item);
      return async (gate, run) => answer(await gate.get(run, [route], picked(query, parameters)));
    });

  const sending = (path: string, schema: z.ZodType<object>, operation: RunOperation = "signal"): Route =>
    onRun("POST", path, operation, async ({ request, params }) => {
      const body = await readBody(request, schema);
      return async (gate, run) => answer(await gate.post(run, segmentsOf(path, params), body));
    });

  const restarting = (operation: "retrigger" | "resume"): Route =>
    onRun("POST", `/${operation}`, operation, async ({ request }) => {
      await readBody(request, noFields);
      return async (gate, run) => answer(await gate.restart(run, operation));
    });

  const following = (path: string): Route =>
    onRun("GET", path, "subscribe", (call) => {
      refuseStrayFilters(call.query, ["after"]);
      return async (gate, run) => {
        const options = { lastEventId: lastEventIdOf(call), signal: gate.signal };
        const upstream = await openUpstream<wire.RunFrame>(
          client,
          runPath(run.id, ...segmentsOf(path, call.params)),
          options,
        );
        return {
          ...upstream,
          events: cleaned(upstream.events, endsRun),
          recheck: (fresh) => fresh.run(run.id, "subscribe"),
        };
      };
    });

  const routes: Record<NativeOperation, Route> = {
    trigger: {
      method: "POST",
      path: "/api/runs",
      async prepare({ request, query }) {
        const body = await readBody(request, callerTrigger);
        const { workflowId, idempotencyKey, labels } = body;
        const input = fromFields(body, "input");
        const perform = async (gate: Gate): Promise<Response> => {
          const run = await gate.start(await gate.approve({ workflowId, input, idempotencyKey, labels }));
          // Waiting is reading, which whoever may trigger is not always allowed.
          const waits = query.has("wait") && !hasEnded(run.status) && (await gate.allows(run, "read"));
          const later = waits ? await gate.get<wire.Run>(run, [], picked(query, ["wait"])) : run;
          return answer({ ...later, created: run.created });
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
        const page = picked(query, PAGE);
        return { operation: "list", perform: async (gate) => answer(await gate.list(filter, page)) };
      },
    },
    runsSubscribe: {
      method: "GET",
      path: "/api/runs/subscribe",
      prepare(call) {
        if (call.query.has("run")) {
          refuseStrayFilters(call.query, ["run", "after"]);
          const cursors = readCursors(call.query);
          return { operation: "subscribe", perform: (gate) => mergedFeed(client, gate, cursors) };
        }
        refuseStrayFilters(call.query, [...FILTERS, "after", "run"]);
        const filter = filterIn(call.query);
        const perform = async (gate: Gate): Promise<Feed> => {
          const feed = await openListFeed(client, gate, filter, lastEventIdOf(call));
          return { ...feed, events: cleaned(feed.events, () => false) };
        };
        return { operation: "list", perform };
      },
    },
    run: onRun("GET", "", "read", ({ query }) => async (gate, run) => {
      return answer(
        query.has("wait") && !hasEnded(run.status) ? await gate.get(run, [], picked(query, ["wait"])) : run,
      );
    }),
    steps: reading("steps", "steps", ["limit", "cursor", "timeline"], wire.step),
    step: reading("step", "steps", ["address"]),
    logs: reading("logs", "logs", ["limit", "cursor", "level", "step", "search"], wire.logLine),
    subscribe: following("/subscribe"),
    stream: following("/streams/:name"),
    sendEvent: sending("/events", wire.runEventBody),
    signal: sending("/signals", wire.signalBody),
    completeToken: sending("/tokens/:tokenId", wire.completeTokenBody),
    cancel: sending("/cancel", z.object({ reason: wire.fields.shortText.optional() }), "cancel"),
    retrigger: restarting("retrigger"),
    resume: restarting("resume"),
    delete: onRun("DELETE", "", "delete", () => async (gate, run) => {
      await gate.delete(run);
      return jsonResponse({ ok: true });
    }),
  };
  const refuse: Dialect["refuse"] = (error) => errorResponse({ error: error.code, message: error.message }, error);
  const message = "A handler serves only the routes of runs. Check the path, and the base path given to `handle`.";
  return { routes, refuse, noRoute: () => refuse(refusal("not_found", message)) };
}

function answer(body: unknown): Response {
  return jsonResponse(withoutStacks(body));
}

async function* cleaned<T>(
  events: AsyncIterable<{ id?: string; data: T }>,
  isLast: (frame: T) => boolean,
): AsyncGenerator<FeedEvent> {
  for await (const { id, data } of events) {
    yield { id, data: withoutStacks(data) };
    if (isLast(data)) return;
  }
}

function segmentsOf(path: string, params: Call["params"]): string[] {
  const parts = path.split("/").slice(1);
  return parts.map((part) => (part.startsWith(":") ? (params[part.slice(1)] ?? "") : part));
}

function lastEventIdOf({ request, query }: Call): string | undefined {
  const id = request.headers.get("last-event-id") ?? query.get("after") ?? undefined;
  return validate(
    id,
    z
      .string()
      .regex(/^[!-~]*$/, "This is not the id of an event.")
      .optional(),
  );
}

function picked(query: URLSearchParams, names: string[]): Query {
  return Object.fromEntries(names.map((name) => [name, query.get(name) ?? undefined]));
}

function refuseStrayFilters(query: URLSearchParams, names: string[], item?: z.ZodObject): void {
  const stray = findStrayFilter(query.keys(), { names, fields: Object.keys(item?.shape ?? {}) });
  if (stray) throw refusal("invalid_request", stray);
}

function filterIn(query: URLSearchParams): RunFilter {
  const all = (name: string): string[] | undefined => (query.has(name) ? query.getAll(name) : undefined);
  return {
    ...validate({ ...picked(query, ["since", "until"]), status: all("status") }, filterFields),
    workflowId: all("workflowId"),
    runId: all("runId"),
    tag: all("tag"),
    version: query.get("version") ?? undefined,
    labels: labelsIn(query),
  };
}
