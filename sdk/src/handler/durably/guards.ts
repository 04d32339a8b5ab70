import { decoded } from "../../client/records.ts";
import * as wire from "../../protocol/wire/index.ts";
import { type Guards, type ScopeHooks, scopeHookFor, type TriggerRequest } from "../guards.ts";
import type { Trigger } from "../options.ts";
import { jsonResponse } from "../refusals.ts";
import type { DurablyAuth, DurablyRunOperation, DurablyTrigger, HookShapes, MixedAuth, MixedShapes } from "./auth.ts";
import { fromHookFilter, toHookFilter } from "./hook-filter.ts";
import { durablyRun } from "./records.ts";

/** The fields of a run that both sides have, each with values of its own. */
const CLASHING = ["status", "error", "createdAt", "startedAt", "completedAt"] as const;

const DURABLY_ERRORS = ["DurablyError", "ValidationError", "NotFoundError", "ConflictError"];

/** Guards whose hooks take Durably's shapes and no others. */
export function durablyGuards(auth: DurablyAuth<unknown>): Guards {
  return {
    isScoped: Boolean(auth.scopeRuns),
    narrow: narrowing(auth, "durably"),
    async checkTrigger(identity, trigger, request) {
      const { workflowId, input, idempotencyKey, concurrencyKey } = trigger;
      const labels = request.labels && { ...request.labels };
      const fields = { jobName: workflowId, input, idempotencyKey, concurrencyKey, labels };
      const body: DurablyTrigger = { ...request.extra, ...fields };
      await refusing(() => auth.onTrigger?.(identity, body));
      trigger.input = body.input;
      trigger.idempotencyKey = body.idempotencyKey ?? undefined;
      trigger.concurrencyKey = body.concurrencyKey ?? undefined;
      trigger.labels = labelsAfter(body.labels ?? {}, trigger, request);
      if (request.extra) request.extra.coalesce = body.coalesce;
    },
    async checkRun(identity, run, operation) {
      // The dialect has no route for the operations that Durably lacks.
      const access = { operation: operation as DurablyRunOperation };
      await refusing(() => auth.onRunAccess?.(identity, durablyRun(structuredClone(run)), access));
    },
  };
}

/** Guards whose hooks may be written for either side, as far as the two do not clash. */
export function mixedGuards(auth: MixedAuth<unknown>): Guards {
  let hasWarned = false;
  const warn = (field: string): void => {
    if (hasWarned) return;
    hasWarned = true;
    console.warn(
      `\`onRunAccess\` read \`run.${field}\`, which with dialect "durably" has Stepwell's value, not Durably's. ` +
        "If the hook was written for Durably, make the handler with createDurablyHandler().",
    );
  };
  return {
    isScoped: Boolean(auth.scopeRuns),
    narrow: narrowing(auth, "mixed"),
    async checkTrigger(identity, trigger, request) {
      // What else the caller sent is shown, but may not pass for an option that only a hook can set.
      const extra = Object.entries(request.extra ?? {}).filter(([field]) => !isOption(field));
      const body: MixedShapes["trigger"] = { ...Object.fromEntries(extra), ...trigger, jobName: trigger.workflowId };
      await refusing(() => auth.onTrigger?.(identity, body));
      for (const field of Object.keys({ ...trigger, ...body }).filter(isOption)) {
        const value: unknown = Reflect.get(body, field);
        Reflect.set(trigger, field, field === "input" ? value : (value ?? undefined));
      }
      if (request.extra) request.extra.coalesce = body.coalesce;
    },
    async checkRun(identity, stored, operation) {
      if (!auth.onRunAccess) return;
      const theirs = durablyRun(stored);
      const { input, output, concurrencyKey, ...added } = theirs;
      const ours = decoded(structuredClone(stored));
      const run = { ...added, ...ours };
      for (const field of CLASHING.filter((name) => ours[name] !== theirs[name])) {
        Object.defineProperty(run, field, {
          get(): unknown {
            warn(field);
            return ours[field];
          },
          set: (value: unknown) => Reflect.set(ours, field, value),
        });
      }
      await refusing(() => auth.onRunAccess?.(identity, run, { operation }));
    },
  };
}

function narrowing(auth: ScopeHooks, shapes: HookShapes): Guards["narrow"] {
  return async (identity, filter, use) => {
    const hook = scopeHookFor(auth, use);
    if (!auth[hook]) return filter;
    const answer = await refusing(() => auth[hook]?.(identity, toHookFilter(filter, shapes)));
    return fromHookFilter(answer, filter, { shapes, use, hook });
  };
}

function isOption(field: string): boolean {
  return Object.hasOwn(wire.triggerBody.shape, field);
}

/** The hook saw only the caller's labels. The scope's still win over those, and what the hook set wins over both. */
function labelsAfter(labels: Record<string, string>, trigger: Trigger, request: TriggerRequest): Trigger["labels"] {
  const sent = new Map(Object.entries(request.labels ?? {}));
  const unlike = (from: Record<string, string>): Record<string, string> =>
    Object.fromEntries(Object.entries(from).filter(([key, value]) => !sent.has(key) || sent.get(key) !== value));
  return { ...labels, ...unlike(trigger.labels), ...unlike(labels) };
}

/** Calls a hook. In Durably one may also refuse with an error of that library, whose status and message go out. */
async function refusing<T>(call: () => T | Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (error) {
    if (!(error instanceof Error && DURABLY_ERRORS.includes(error.name) && "statusCode" in error)) throw error;
    throw jsonResponse({ error: error.message }, Number(error.statusCode));
  }
}
