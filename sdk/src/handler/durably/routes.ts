import * as z from "zod";
import type { Client, RunFilter, StepwellError } from "../../client/index.ts";
import { getOwn } from "../../protocol/values/index.ts";
import type * as wire from "../../protocol/wire/index.ts";
import { fields, hasEnded } from "../../protocol/wire/index.ts";
import type { RunOperation } from "../auth.ts";
import type { Dialect, Route } from "../dialect.ts";
import type { Feed } from "../feed.ts";
import type { RequestGuard } from "../request-guard.ts";
import { labelsIn, readBody } from "../requests.ts";
import { errorResponse, jsonResponse, refusal } from "../responses.ts";
import { WorkflowNames } from "../workflow-names.ts";
import { listEvents } from "./list-events.ts";
import { listRuns, listSteps } from "./lists.ts";
import { PendingRuns } from "./pending-runs.ts";
import { clientRun, STATUSES, statusOf } from "./records.ts";
import { runEvents } from "./run-events.ts";

type DurablyOperation =
  | ("trigger" | "runs" | "runsSubscribe" | "run" | "steps" | "subscribe")
  | ("retrigger" | "retry" | "cancel" | "delete");

/** Durably's cancel is immediate, and its callers then retrigger or delete. Stepwell's steps get 10 s to stop. */
const CANCEL_WAIT = "15s";

/** Other fields are kept, because `onTrigger` may read them. */
const triggerBody = z.looseObject({
  jobName: z.string().nullish(),
  input: z.unknown().optional(),
  idempotencyKey: fields.name.nullish(),
  concurrencyKey: fields.name.nullish(),
  labels: fields.labels.nullish(),
});

/** The protocol of `@coji/durably` 0.15, which `@coji/durably-react` speaks. */
export function durablyDialect(client: Client): Dialect<DurablyOperation> {
  const names = new WorkflowNames(client);
  const pending = new PendingRuns(client);

  async function filterIn(query: URLSearchParams): Promise<RunFilter> {
    const jobs = query.getAll("jobName").filter(Boolean);
    const ids = await Promise.all(jobs.map(async (name) => (await names.idOf(name)) ?? name));
    return { workflowId: ids.length > 0 ? ids : undefined, labels: labelsIn(query) };
  }

  const retrigger = (path: string): Route =>
    onRun("POST", path, "retrigger", async (guard, run) => {
      if (!hasEnded(run.status)) throw conflict("retrigger", run);
      return jsonResponse({ success: true, runId: (await guard.restart(run, "retrigger")).id });
    });

  const routes: Record<DurablyOperation, Route> = {
    trigger: {
      method: "POST",
      path: "/trigger",
      async prepare({ request }) {
        const body = await readBody(request, triggerBody);
        const { jobName, input, idempotencyKey, concurrencyKey, labels, ...extra } = body;
        if (!jobName) throw invalid("jobName is required");
        const workflowId = await names.idOf(jobName);
        if (!workflowId) throw refusal("unknown_workflow", `Job not found: ${jobName}`);
        const perform = async (guard: RequestGuard): Promise<Response> => {
          const trigger = await guard.approve({
            workflowId,
            input,
            idempotencyKey: idempotencyKey ?? undefined,
            concurrencyKey: concurrencyKey ?? undefined,
            labels: labels ?? undefined,
            extra,
          });
          const { coalesce } = extra;
          if (coalesce !== undefined && coalesce !== "skip") {
            throw invalid(
              `Invalid coalesce value: '${JSON.stringify(coalesce).replaceAll('"', "")}'. Valid values: 'skip'`,
            );
          }
          if (coalesce && !trigger.concurrencyKey) throw invalid("coalesce requires concurrencyKey");
          return jsonResponse(await pending.start(guard, trigger, coalesce === "skip"));
        };
        return { operation: "trigger", workflowId, input, perform };
      },
    },
    runs: {
      method: "GET",
      path: "/runs",
      async prepare({ query }) {
        const page = { limit: countIn(query, "limit"), offset: countIn(query, "offset") };
        const filter = { ...(await filterIn(query)), status: statusesIn(query), ...page };
        return { operation: "list", perform: async (guard) => jsonResponse(await listRuns(guard, filter)) };
      },
    },
    runsSubscribe: {
      method: "GET",
      path: "/runs/subscribe",
      async prepare({ query }) {
        const filter = await filterIn(query);
        return { operation: "list", perform: (guard) => listEvents(client, guard, filter, pending) };
      },
      finish: asRetryableStream,
    },
    run: onRun("GET", "/run", "read", async (_, run) => jsonResponse(clientRun(run))),
    steps: onRun("GET", "/steps", "steps", async (guard, run) => jsonResponse(await listSteps(guard, run))),
    subscribe: {
      ...onRun("GET", "/subscribe", "subscribe", async (guard, run, request) => ({
        events: runEvents(client, guard, run, Number(request.headers.get("last-event-id")) || 0),
        recheck: (fresh) => fresh.run(run.id, "subscribe"),
      })),
      finish: asRetryableStream,
    },
    retrigger: retrigger("/retrigger"),
    retry: retrigger("/retry"),
    cancel: onRun("POST", "/cancel", "cancel", async (guard, run) => {
      if (run.status === "cancelled") throw refusal("conflict", `Cannot cancel already cancelled run: ${run.id}`);
      if (hasEnded(run.status)) throw conflict("cancel", run);
      await guard.post(run, ["cancel"], {});
      await guard.get(run, [], { wait: CANCEL_WAIT });
      return jsonResponse({ success: true });
    }),
    delete: onRun("DELETE", "/run", "delete", async (guard, run) => {
      if (!hasEnded(run.status)) throw conflict("delete", run);
      await guard.delete(run);
      return jsonResponse({ success: true });
    }),
  };
  return {
    routes,
    refuse: (error) => errorResponse({ error: durablyMessageOf(error) }, error),
    noRoute: () => new Response("Not Found", { status: 404 }),
  };
}

function onRun(
  method: Route["method"],
  path: string,
  operation: RunOperation,
  action: (guard: RequestGuard, run: wire.Run, request: Request) => Promise<Response | Feed>,
): Route {
  return {
    method,
    path,
    prepare({ request, query }) {
      const runId = query.get("runId");
      if (!runId) throw invalid("runId query parameter is required");
      return { operation, runId, perform: async (guard) => action(guard, await guard.run(runId, operation), request) };
    },
  };
}

/** An `EventSource` gives up for good on any status but 200, while an empty stream makes it try again. */
async function asRetryableStream(response: Response): Promise<Response> {
  if (response.status !== 429 && response.status !== 503) return response;
  return new Response("retry: 3000\n\n", {
    headers: { "content-type": "text/event-stream", "cache-control": "no-store" },
  });
}

function countIn(query: URLSearchParams, name: string): number | undefined {
  const text = query.get(name);
  if (text && !/^\d{1,15}$/.test(text)) throw invalid(`Invalid ${name}: must be a non-negative integer`);
  return text ? Number(text) : undefined;
}

function statusesIn(query: URLSearchParams): wire.RunStatus[] | undefined {
  const statuses = query.getAll("status").flatMap((name) => {
    const ours = getOwn<wire.RunStatus[]>(STATUSES, name);
    if (ours) return ours;
    throw invalid(`Invalid status: ${name || "empty value"}. Must be one of: ${Object.keys(STATUSES).join(", ")}`);
  });
  return statuses.length > 0 ? statuses : undefined;
}

function durablyMessageOf({ code, message }: StepwellError): string {
  return code === "not_found" ? "Run not found" : code === "invalid_input" ? `Invalid input: ${message}` : message;
}

function invalid(message: string): StepwellError {
  return refusal("invalid_request", message);
}

function conflict(action: string, run: wire.Run): StepwellError {
  return refusal("conflict", `Cannot ${action} ${statusOf(run)} run: ${run.id}`);
}
