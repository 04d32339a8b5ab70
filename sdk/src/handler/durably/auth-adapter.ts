import { decodeRecord } from "../../client/records.ts";
import * as wire from "../../protocol/wire/index.ts";
import type { Trigger } from "../auth.ts";
import { type AuthAdapter, type ScopeHooks, scopeHookFor, type TriggerRequest } from "../auth-adapter.ts";
import { jsonResponse } from "../responses.ts";
import type { DurablyAuth, DurablyRunOperation, DurablyTrigger, HookShapes, MixedAuth, MixedShapes } from "./auth.ts";
import { fromHookFilter, toHookFilter } from "./hook-filter.ts";
import { durablyRun } from "./records.ts";

/** The fields of a run that Durably and Stepwell both have, with different values. */
const CLASHING = ["status", "error", "createdAt", "startedAt", "completedAt"] as const;

const DURABLY_ERRORS = ["DurablyError", "ValidationError", "NotFoundError", "ConflictError"];

/** The adapter for hooks that take only Durably's shapes. */
export function durablyAuthAdapter(auth: DurablyAuth<unknown>): AuthAdapter {
  return {
    isScoped: Boolean(auth.scopeRuns),
    narrow: narrowWith(auth, "durably"),
    async checkTrigger(identity, trigger, request) {
      const { workflowId, input, idempotencyKey, concurrencyKey } = trigger;
      const labels = request.labels && { ...request.labels };
      const fields = { jobName: workflowId, input, idempotencyKey, concurrencyKey, labels };
      const body: DurablyTrigger = { ...request.extra, ...fields };
      await callHook(() => auth.onTrigger?.(identity, body));
      trigger.input = body.input;
      trigger.idempotencyKey = body.idempotencyKey ?? undefined;
      trigger.concurrencyKey = body.concurrencyKey ?? undefined;
      trigger.labels = labelsAfter(body.labels ?? {}, trigger, request);
      if (request.extra) request.extra.coalesce = body.coalesce;
    },
    async checkRun(identity, run, operation) {
      // The dialect has no route for the operations that Durably lacks.
      const access = { operation: operation as DurablyRunOperation };
      await callHook(() => auth.onRunAccess?.(identity, durablyRun(structuredClone(run)), access));
    },
  };
}

/** The adapter for hooks written for Durably or for Stepwell. Where a field clashes, Stepwell's value wins. */
export function mixedAuthAdapter(auth: MixedAuth<unknown>): AuthAdapter {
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
    narrow: narrowWith(auth, "mixed"),
    async checkTrigger(identity, trigger, request) {
      // The hook sees the body's other fields, except those named like an option that only a hook may set.
      const extra = Object.entries(request.extra ?? {}).filter(([field]) => !isOption(field));
      const body: MixedShapes["trigger"] = { ...Object.fromEntries(extra), ...trigger, jobName: trigger.workflowId };
      await callHook(() => auth.onTrigger?.(identity, body));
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
      const ours = decodeRecord(structuredClone(stored));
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
      await callHook(() => auth.onRunAccess?.(identity, run, { operation }));
    },
  };
}

function narrowWith(auth: ScopeHooks, shapes: HookShapes): AuthAdapter["narrow"] {
  return async (identity, filter, use) => {
    const hook = scopeHookFor(auth, use);
    if (!auth[hook]) return filter;
    const answer = await callHook(() => auth[hook]?.(identity, toHookFilter(filter, shapes)));
    return fromHookFilter(answer, filter, { shapes, use, hook });
  };
}

function isOption(field: string): boolean {
  return Object.hasOwn(wire.triggerBody.shape, field);
}

/**
 * Merges labels after `onTrigger`, which saw only the caller's. The scope's override those, and the hook's override
 * both.
 */
function labelsAfter(labels: Record<string, string>, trigger: Trigger, request: TriggerRequest): Trigger["labels"] {
  const sent = new Map(Object.entries(request.labels ?? {}));
  const unlike = (from: Record<string, string>): Record<string, string> =>
    Object.fromEntries(Object.entries(from).filter(([key, value]) => !sent.has(key) || sent.get(key) !== value));
  return { ...labels, ...unlike(trigger.labels), ...unlike(labels) };
}

/** Calls a hook. A Durably hook may refuse by throwing one of that library's errors, which becomes the response. */
async function callHook<T>(call: () => T | Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (error) {
    if (!(error instanceof Error && DURABLY_ERRORS.includes(error.name) && "statusCode" in error)) throw error;
    throw jsonResponse({ error: error.message }, Number(error.statusCode));
  }
}
