import type { TriggerRequest } from "@stepwell/orchestrator";
import { exceeds, getOwn, limits } from "@stepwell/sdk/values";
import {
  batchTriggerBody,
  derive,
  fields,
  Refusal,
  type TriggeredRun,
  triggerBody,
  triggeredRun,
  type WorkflowManifest,
} from "@stepwell/sdk/wire";
import * as z from "zod";
import { type Member, reaches, type TokenHolder } from "../access/principal.ts";
import type { Core } from "../core.ts";
import { refusalOf } from "../http/errors.ts";
import { type Route, route } from "../http/route.ts";
import { validate } from "../http/validate.ts";
import { contextOf, inputOf, VALUE_BODY_BYTES } from "./input.ts";
import { waitQuery } from "./query.ts";
import { readableBy } from "./reach.ts";

type Body = z.output<typeof triggerBody>;

/** How many runs of a batch are started at once. */
const BATCH_WIDTH = 100;

const TOKEN_FIELDS = ["workflowId", "input", "inputMeta", "idempotencyKey", "labels", "tenantMeta"];

export function triggerRoutes({ engine, catalog, admit }: Core): Route[] {
  return [
    route({
      method: "POST",
      path: "/api/runs",
      summary: "Start a run",
      access: "trigger",
      token: "trigger",
      query: waitQuery,
      body: triggerBody,
      maxBodyBytes: VALUE_BODY_BYTES,
      answer: triggeredRun,
      async handle({ principal, query, body, requestKey, note }) {
        const request = await prepare(principal, body, requestKey);
        request.waitMs = query.wait;
        await admit(principal.scope, 1);
        const run = await start(principal, request);
        note({ runId: run.id });
        return run;
      },
    }),
    route({
      method: "POST",
      path: "/api/runs/batch",
      summary: "Start many runs, after checking them all",
      access: "trigger",
      token: "trigger",
      body: batchTriggerBody,
      maxBodyBytes: VALUE_BODY_BYTES,
      answer: z.object({ runs: z.array(triggeredRun) }),
      async handle({ principal, body, requestKey }) {
        const requests: TriggerRequest[] = [];
        for (const [index, item] of body.runs.entries()) {
          const key = requestKey && derive("batch", requestKey, index);
          requests.push(await prepare(principal, item, key).catch((error) => refuseItem(index, error)));
        }
        await admit(principal.scope, requests.length);
        const runs: TriggeredRun[] = [];
        for (let from = 0; from < requests.length; from += BATCH_WIDTH) {
          const started = requests.slice(from, from + BATCH_WIDTH).map((request) => start(principal, request));
          runs.push(...(await Promise.all(started)).map(withoutLargeValues));
        }
        return { runs };
      },
    }),
  ];

  async function prepare(member: Member, body: Body, requestKey: string | undefined): Promise<TriggerRequest> {
    const labels = member.kind === "token" ? labelsFor(member, body) : body.labels;
    const { target, workflow } = await catalog.resolve(member.scope, body.workflowId, body.workflowVersion);
    refuseEndpoint(workflow);
    return {
      ...target,
      input: inputOf(body, workflow),
      runId: body.runId,
      idempotencyKey: body.idempotencyKey ?? requestKey,
      concurrencyKey: body.concurrencyKey,
      labels,
      tags: body.tags,
      context: contextOf(body),
      delayMs: body.delay,
      priority: body.priority,
    };
  }

  async function start(member: Member, request: TriggerRequest): Promise<TriggeredRun> {
    const run = await engine.trigger(member.scope, request);
    if (run.created) return run;
    if (!reaches(member, run)) throw new Refusal("conflict", "This idempotency key is in use. Choose another.");
    return readableBy(member, run);
  }
}

/** Holds a token's trigger to its limits, and gives the run's labels with the token's stamped on them. */
function labelsFor(token: TokenHolder, body: Body): Record<string, string> {
  const extra = Object.keys(body).find((field) => !TOKEN_FIELDS.includes(field));
  if (extra) {
    throw new Refusal(
      "forbidden",
      `A token's trigger may set only workflowId, input, idempotencyKey and labels. Leave out ${extra}, or use a key.`,
    );
  }
  if (token.runs) throw new Refusal("forbidden", "This token is limited to certain runs, so it cannot start another.");
  if (token.workflows && !token.workflows.includes(body.workflowId)) {
    throw new Refusal("forbidden", `This token cannot trigger ${JSON.stringify(body.workflowId)}.`);
  }
  for (const [key, value] of Object.entries(token.labels ?? {})) {
    if ((getOwn(body.labels ?? {}, key) ?? value) !== value) {
      throw new Refusal("forbidden", `This token sets the label ${JSON.stringify(key)} itself. Leave it out.`);
    }
  }
  return validate(fields.labels, { ...body.labels, ...token.labels }, "The set of labels, with the token's,");
}

export function refuseEndpoint({ endpoint }: WorkflowManifest): void {
  if (!endpoint) return;
  throw new Refusal("invalid_request", `This is an endpoint. Call it at /e/<tenant>/<environment>/${endpoint.id}.`);
}

function refuseItem(index: number, error: unknown): never {
  const refusal = refusalOf(error);
  if (!refusal) throw error;
  throw new Refusal(refusal.code, `runs.${index}: ${refusal.message} No run was started.`, refusal.retryAfterMs);
}

function withoutLargeValues(run: TriggeredRun): TriggeredRun {
  let listed = run;
  for (const field of ["input", "output"] as const) {
    if (!exceeds(JSON.stringify(run[field] ?? null), limits.listedValueBytes)) continue;
    listed = {
      ...listed,
      [field]: undefined,
      [`${field}Meta`]: undefined,
      omitted: [...(listed.omitted ?? []), field],
    };
  }
  return listed;
}
