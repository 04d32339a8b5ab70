import type { Run, RunFilter, RunOptions } from "../client/index.ts";
import type { Duration } from "../protocol/values/index.ts";
import type { MixedShapes } from "./durably/auth.ts";

export type Awaitable<T> = T | Promise<T>;

export type DialectName = "native" | "durably" | "yieldstar";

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

interface NativeShapes {
  trigger: Trigger;
  run: Run;
  filter: RunFilter;
}

/** Each hook refuses by throwing a `Response`. */
export interface Auth<Context> extends Hooks<Context, NativeShapes> {}

/** The hooks of `auth`, for the shapes that a dialect gives them. */
export interface Hooks<Context, Shapes extends Record<keyof NativeShapes, unknown>> {
  /** Runs first, for every request. `undefined`, `null` or `false` is answered with 401. */
  authenticate(request: Request): Awaitable<Context | undefined | null | false>;
  /** May change the trigger. It is also asked about a retrigger or resume, where its changes have no effect. */
  onTrigger?(context: Context, trigger: Shapes["trigger"]): Awaitable<void>;
  /** Asked before anything is done with one run. */
  onRunAccess?(context: Context, run: Shapes["run"], access: { operation: RunOperation }): Awaitable<void>;
  /**
   * Narrows the filter of each list. What it makes of an empty filter is all that the caller can reach: other runs
   * answer as if they did not exist, only its workflows can be triggered, and new runs get its labels.
   */
  scopeRuns?(context: Context, filter: Shapes["filter"]): Awaitable<Shapes["filter"]>;
  /** Narrows the filter of a list's feed, in place of `scopeRuns`. The feed still stays within the caller's scope. */
  scopeRunsSubscribe?(context: Context, filter: Shapes["filter"]): Awaitable<Shapes["filter"]>;
}

/** What a valid request asks for. */
export interface Intent {
  operation: RunOperation | "trigger" | "list";
  workflowId?: string;
  runId?: string;
  input?: unknown;
  /** In the Yieldstar dialect, the id that the caller chose. */
  executionId?: string;
  /** In the Yieldstar dialect, the input. A middleware may change or replace it. */
  params?: unknown;
}

export interface HandlerEvent<Context> extends Readonly<Omit<Intent, "params">>, Pick<Intent, "params"> {
  /** What `authenticate` gave. */
  readonly auth: Context;
  /** Starts empty, whatever the request holds. A run that this request triggers reads it as `ctx.context`. */
  context: Record<string, unknown>;
}

export type Middleware<Context = undefined> = (
  request: Request,
  event: HandlerEvent<Context>,
  next: () => Promise<Response>,
) => Awaitable<Response>;

export interface HandlerOptions<Context = undefined, Name extends DialectName = DialectName> {
  /** Default `"native"`, which `createClient` speaks. */
  dialect?: Name;
  /** Without it, whoever can reach the handler can reach every run of the environment. */
  auth?: Hooks<Context, [Name] extends ["durably"] ? MixedShapes : NativeShapes>;
  /** Runs after `authenticate`, and before the request is read. */
  onRequest?(request: Request, context: NoInfer<Context>): Awaitable<void>;
  /** Runs in order around each valid request, and before the guards of `auth`. */
  middleware?: Middleware<NoInfer<Context>> | Array<Middleware<NoInfer<Context>>>;
  /** How often an open feed is put through `auth` again, and closed if it is refused. Default `"1m"`. */
  reauthorizeEvery?: Duration;
  /** Is given what the caller must not be shown. Default `console.error`. */
  onError?(error: unknown): void;
}
