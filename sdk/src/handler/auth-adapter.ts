import type { RunFilter } from "../client/index.ts";
import { decodeRecord } from "../client/records.ts";
import type * as wire from "../protocol/wire/index.ts";
import type { Auth, RunOperation, Trigger } from "./auth.ts";
import { checkedScope } from "./scope.ts";

/** The fields of a trigger that a caller may set. Only hooks can set the others. */
export type TriggerRequest = Pick<Trigger, "workflowId" | "input" | "runId" | "idempotencyKey" | "concurrencyKey"> & {
  labels?: Record<string, string>;
  /** The rest of the dialect's body. A hook may read and change it, and the platform never gets it. */
  extra?: Record<string, unknown>;
};

/** A filter with its page, for a dialect whose hooks may change both. */
export interface ListFilter extends RunFilter {
  limit?: number;
  offset?: number;
}

/** Why a filter is narrowed: for a list, for a list's feed, or to learn all that the caller can reach. */
export type FilterUse = "list" | "feed" | "scope";

/** The app's auth hooks behind one interface for `RequestGuard`, whichever shapes the hooks take and return. */
export interface AuthAdapter {
  /** Whether the app has a `scopeRuns`. */
  isScoped: boolean;
  narrow(identity: unknown, filter: ListFilter, use: FilterUse): Promise<ListFilter>;
  /** May change `trigger` and `request.extra`. */
  checkTrigger(identity: unknown, trigger: Trigger, request: TriggerRequest): Promise<void>;
  checkRun(identity: unknown, run: wire.Run, operation: RunOperation): Promise<void>;
}

export interface ScopeHooks {
  scopeRuns?(identity: unknown, filter: object): unknown;
  scopeRunsSubscribe?(identity: unknown, filter: object): unknown;
}

export function scopeHookFor(auth: ScopeHooks, use: FilterUse): keyof ScopeHooks {
  return use === "feed" && auth.scopeRunsSubscribe ? "scopeRunsSubscribe" : "scopeRuns";
}

/** The adapter for hooks that take Stepwell's own shapes. */
export function nativeAuthAdapter(auth: Auth<unknown>): AuthAdapter {
  return {
    isScoped: Boolean(auth.scopeRuns),
    async narrow(identity, filter, use) {
      const hook = scopeHookFor(auth, use);
      return auth[hook] ? checkedScope(await auth[hook](identity, filter), hook) : filter;
    },
    async checkTrigger(identity, trigger) {
      await auth.onTrigger?.(identity, trigger);
    },
    async checkRun(identity, run, operation) {
      await auth.onRunAccess?.(identity, decodeRecord(structuredClone(run)), { operation });
    },
  };
}
