import * as z from "zod";
import { type Client, RunFailedError } from "../client/index.ts";
import { isRecord } from "../protocol/values/index.ts";
import { fields, hasEnded } from "../protocol/wire/index.ts";
import type { Dialect, Route } from "./dialect.ts";
import type { Intent } from "./options.ts";
import type { RequestGuard } from "./request-guard.ts";
import { readBody } from "./requests.ts";
import { errorResponse, jsonResponse } from "./responses.ts";
import { scopedKey } from "./scope.ts";
import { WorkflowNames } from "./workflow-names.ts";

const triggerBody = z.object({ executionId: fields.runId, workflowId: fields.name, params: z.unknown().optional() });
const eventsBody = z.object({ executionId: z.string().optional() });

/** The protocol of Yieldstar's HTTP client. */
export function yieldstarDialect(client: Client): Dialect<"trigger" | "events"> {
  const names = new WorkflowNames(client);

  const trigger: Route = {
    method: "POST",
    path: "/trigger",
    async prepare({ request }) {
      const { executionId, workflowId: name, params: input } = await readBody(request, triggerBody);
      const workflowId = (await names.idOf(name)) ?? name;
      const perform = async (guard: RequestGuard, { params }: Intent): Promise<Response> => {
        await guard.start(await guard.approve({ workflowId, input: params, runId: await runIdOf(executionId, guard) }));
        return jsonResponse({ executionId }, 202);
      };
      return { operation: "trigger", workflowId, input, executionId, params: input, perform };
    },
  };

  const events: Route = {
    method: "POST",
    path: "/events",
    async prepare({ request }) {
      const { executionId } = await readBody(request, eventsBody);
      if (!executionId) throw new Response("Missing executionId", { status: 400 });
      const perform = async (guard: RequestGuard): Promise<Response> => {
        // A debounced run gives way to another, which the caller must be allowed to read as well.
        let run = await guard.run(await runIdOf(executionId, guard), "read");
        while (!hasEnded(run.status) || run.supersededBy) {
          if (!run.supersededBy) await untilEnded(client, run.id, guard.signal);
          run = await guard.run(run.supersededBy ?? run.id, "read");
        }
        return run.status === "completed"
          ? jsonResponse(run.output ?? null)
          : failure(run.error?.name, run.error?.message);
      };
      return { operation: "read", runId: executionId, executionId, perform };
    },
    finish: asFailure,
  };

  return {
    routes: { trigger, events },
    refuse: (error) => errorResponse(error.message, error),
    noRoute: () => new Response("Not Found", { status: 404 }),
  };
}

/** Yieldstar's client chooses the id, so the run's id is derived from that id and from the caller's scope. */
async function runIdOf(executionId: string, guard: RequestGuard): Promise<string> {
  return scopedKey(executionId, (await guard.scope()).labels);
}

async function untilEnded(client: Client, runId: string, signal: AbortSignal): Promise<void> {
  await client.runs.result(runId, { signal }).catch((error: unknown) => {
    if (!(error instanceof RunFailedError)) throw error;
  });
}

function failure(name = "Error", message = "The run was cancelled."): Response {
  return jsonResponse({ name, message, stack: `${name}: ${message}` }, 500);
}

/** Yieldstar's client takes JSON with any status but 500 for the workflow's result, so JSON refusals become a 500. */
async function asFailure(response: Response): Promise<Response> {
  if (response.status < 400) return response;
  const body: unknown = await response
    .clone()
    .json()
    .catch(() => undefined);
  if (body === undefined || (response.status === 500 && isRecord(body))) return response;
  const detail = isRecord(body) ? (body.message ?? body.error) : body;
  return failure("Error", typeof detail === "string" ? detail : `The request was refused with ${response.status}.`);
}
