import type { Duration } from "../protocol/values/index.ts";
import type { AuthHooks, Awaitable, NativeShapes, RunOperation } from "./auth.ts";
import type { MixedShapes } from "./durably/auth.ts";

export type DialectName = "native" | "durably" | "yieldstar";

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
  /** Without `auth`, anyone who can reach the handler can reach every run of the environment. */
  auth?: AuthHooks<Context, [Name] extends ["durably"] ? MixedShapes : NativeShapes>;
  /** Runs after `authenticate`, and before the request is read. */
  onRequest?(request: Request, context: NoInfer<Context>): Awaitable<void>;
  /** Runs in order around each valid request, after `authenticate` and before the other hooks of `auth`. */
  middleware?: Middleware<NoInfer<Context>> | Array<Middleware<NoInfer<Context>>>;
  /** How often an open feed is put through `auth` again, and closed if it is refused. Default `"1m"`. */
  reauthorizeEvery?: Duration;
  /** Receives the errors that are hidden from the caller. Default `console.error`. */
  onError?(error: unknown): void;
}
