import type { Run, RunFilter, RunOptions } from "../client/index.ts";

export type Awaitable<T> = T | Promise<T>;

/** `signal` covers signals, events and tokens. */
export type RunOperation =
  "read" | "subscribe" | "steps" | "logs" | "signal" | "cancel" | "retrigger" | "resume" | "delete";

/** A run that is about to start. */
export interface Trigger extends RunOptions {
  workflowId: string;
  /** As the caller sent it: the workflow's schema has not seen it yet. */
  input?: unknown;
  labels: Record<string, string>;
  context: Record<string, unknown>;
}

export interface NativeShapes {
  trigger: Trigger;
  run: Run;
  filter: RunFilter;
}

/** Each hook refuses by throwing a `Response`. */
export interface Auth<Context> extends AuthHooks<Context, NativeShapes> {}

/** The hooks of `auth`, for the shapes that a dialect gives them. */
export interface AuthHooks<Context, Shapes extends Record<keyof NativeShapes, unknown>> {
  /** Runs first, for every request. `undefined`, `null` or `false` is answered with 401. */
  authenticate(request: Request): Awaitable<Context | undefined | null | false>;
  /** May change the trigger. It is also called for a retrigger or resume, where its changes have no effect. */
  onTrigger?(context: Context, trigger: Shapes["trigger"]): Awaitable<void>;
  /** Called before any operation on a single run. */
  onRunAccess?(context: Context, run: Shapes["run"], access: { operation: RunOperation }): Awaitable<void>;
  /**
   * Narrows the filter of each list. Its result for an empty filter is the caller's scope: runs outside the scope
   * answer as if they did not exist, only the scope's workflows can be triggered, and new runs get the scope's labels.
   */
  scopeRuns?(context: Context, filter: Shapes["filter"]): Awaitable<Shapes["filter"]>;
  /** Narrows the filter of a list's feed, in place of `scopeRuns`. The feed still stays within the caller's scope. */
  scopeRunsSubscribe?(context: Context, filter: Shapes["filter"]): Awaitable<Shapes["filter"]>;
}
