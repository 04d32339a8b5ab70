import type { TriggerRequest, ViewOptions } from "@stepwell/orchestrator";
import { getOwn } from "@stepwell/sdk/values";
import {
  batchTriggerBody,
  derive,
  fields,
  Refusal,
  type TriggeredRun,
  triggerBody,
  triggeredRun,
} from "@stepwell/sdk/wire";
import * as z from "zod";
import { canAccessRun, type EnvironmentPrincipal, type TokenPrincipal } from "../access/principal.ts";
import { ifNotFound, refusalOf } from "../http/errors.ts";
import { waitQuery } from "../http/query.ts";
import { type Route, route } from "../http/route.ts";
import { validate } from "../http/validate.ts";
import { scopedKey } from "../idempotency/scoped-key.ts";
import { atOnce, nextTurn, type Pace } from "../turns/turns.ts";
import { redactFor, WITHOUT_VALUES } from "./access.ts";
import type { RunDependencies } from "./dependencies.ts";
import { contextOf, inputOf, refuseEndpoint, VALUE_BODY_BYTES } from "./input.ts";

type Body = z.output<typeof triggerBody>;

/** A trigger that has been checked. */
interface Prepared {
  /** Starts its run, or gives the one that it is a repeat of. */
  start(view: ViewOptions): Promise<TriggeredRun>;
  /** The length of the values that starting it stores. */
  length: number;
}

/** The runs of a batch that are started at once: this many, or fewer if their values pass this length. */
const GROUP = { runs: 100, length: 1024 * 1024 };

const TOKEN_FIELDS = ["workflowId", "input", "inputMeta", "idempotencyKey", "labels", "tenantMeta"];

export function triggerRoutes({ engine, catalog, turns, chargeQuota }: RunDependencies): Route[] {
  return [
    route("POST", "/api/runs", {
      summary: "Start a run",
      access: "trigger",
      token: "trigger",
      query: waitQuery,
      body: triggerBody,
      maxBodyBytes: VALUE_BODY_BYTES,
      answer: triggeredRun,
      async handle({ principal, query, body, requestKey, pace, addLogFields }) {
        const { start } = await prepare(principal, body, requestKey, pace);
        await chargeQuota(principal.scope, 1);
        const run = await pace(() => start({ waitMs: query.wait }));
        addLogFields({ runId: run.id });
        return run;
      },
    }),
    route("POST", "/api/runs/batch", {
      summary: "Start many runs, after checking them all",
      access: "trigger",
      token: "trigger",
      body: batchTriggerBody,
      maxBodyBytes: VALUE_BODY_BYTES,
      answer: z.object({ runs: z.array(triggeredRun) }),
      async handle({ principal, body, requestKey, pace }) {
        const prepared: Prepared[] = [];
        for (const [index, item] of body.runs.entries()) {
          const key = requestKey && derive("batch", requestKey, index);
          const checked = turns.take(principal.scope.tenant, () => prepare(principal, item, key, atOnce));
          prepared.push(await checked.catch((error) => refuseItem(index, error)));
        }
        await chargeQuota(principal.scope, prepared.length);
        const runs: TriggeredRun[] = [];
        for (const group of groupsOf(prepared)) {
          // Repeats of earlier triggers wait for no commit.
          if (runs.length > 0) await nextTurn();
          runs.push(...(await pace(() => Promise.all(group.map(({ start }) => start(WITHOUT_VALUES))))));
        }
        return { runs };
      },
    }),
  ];

  async function prepare(
    principal: EnvironmentPrincipal,
    body: Body,
    requestKey: string | undefined,
    pace: Pace,
  ): Promise<Prepared> {
    const { scope } = principal;
    const labels = principal.kind === "token" ? labelsFor(principal, body) : body.labels;
    const { workflowId, runId, concurrencyKey, tags, delay: delayMs, priority } = body;
    const idempotencyKey = scopedKey(principal, body.idempotencyKey ?? requestKey);
    try {
      const { target, workflow } = await catalog.resolve(scope, workflowId, body.workflowVersion);
      refuseEndpoint(workflow);
      const input = await inputOf(body, workflow, pace);
      const context = await contextOf(body, pace);
      const request: TriggerRequest = {
        ...target,
        ...{ input, context, runId, idempotencyKey, concurrencyKey, labels, tags, delayMs, priority },
      };
      return {
        start: async (view) => shownTo(principal, await engine.trigger(scope, { ...request, ...view })),
        length: input.length + context.length,
      };
    } catch (error) {
      // The first request wins, even if a deploy has since removed its workflow or changed the schema.
      const first = refusalOf(error) && (await engine.find(scope, { workflowId, runId, idempotencyKey }));
      const known = first && (await engine.get({ scope, runId: first }, WITHOUT_VALUES).catch(ifNotFound));
      if (!known) throw error;
      return {
        start: async (view) =>
          shownTo(principal, { ...(await engine.get({ scope, runId: known.id }, view)), created: false }),
        length: 0,
      };
    }
  }
}

function* groupsOf(triggers: Prepared[]): Generator<Prepared[]> {
  let group: Prepared[] = [];
  let length = 0;
  for (const trigger of triggers) {
    group.push(trigger);
    length += trigger.length;
    if (group.length < GROUP.runs && length < GROUP.length) continue;
    yield group;
    [group, length] = [[], 0];
  }
  if (group.length > 0) yield group;
}

function shownTo(principal: EnvironmentPrincipal, run: TriggeredRun): TriggeredRun {
  if (run.created) return run;
  if (!canAccessRun(principal, run)) throw new Refusal("conflict", "This idempotency key is in use. Choose another.");
  return redactFor(principal, run);
}

/** Enforces an access token's limits on a trigger, and returns the run's labels with the token's added. */
function labelsFor(token: TokenPrincipal, body: Body): Record<string, string> {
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

function refuseItem(index: number, error: unknown): never {
  const refusal = refusalOf(error);
  if (!refusal) throw error;
  throw new Refusal(refusal.code, `runs.${index}: ${refusal.message} No run was started.`, refusal.retryAfterMs);
}
