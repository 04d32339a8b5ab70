import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Duration } from "../protocol/values/duration.ts";
import type { Json } from "../protocol/values/json.ts";
import type { AnyWorkflow, InputOf, OutputOf } from "./definition.ts";

export interface RetryOptions {
  /** Counts the first attempt. Default 3. */
  maxAttempts?: number;
  /** The delay before the second attempt. Default `"1s"`. */
  initial?: Duration;
  /** Each delay is this many times the one before. Default 2. */
  factor?: number;
  /** Default `"1m"`. */
  maxDelay?: Duration;
}

export interface StepContext {
  /** Aborts when the attempt times out or the run stops. */
  signal: AbortSignal;
  /** Counts from 1. */
  attempt: number;
  /** The same for every attempt of this step. Hand it to the service you call. */
  idempotencyKey: string;
}

export interface StepOptions<Output = unknown> {
  retry?: RetryOptions;
  /** For each attempt; one that runs out is retried. Default `"15m"`. */
  timeout?: Duration;
  /** Undoes the step if the run later fails or is cancelled. */
  compensate?: (output: Output, step: StepContext) => unknown;
  /** Runs the step on this pool of the tenant's fleet. */
  machine?: string;
  /** Runs the step in a fresh process. */
  isolate?: boolean;
}

/** Dotted payload paths, and the value each must have. */
export type Match = Record<string, Json>;

export interface WaitOptions<Payload> {
  timeout?: Duration;
  /** A payload that fails it is logged, and the wait stays open. */
  schema?: StandardSchemaV1<unknown, Payload>;
}

/** The payload, or `null` when nothing came. An absent or null payload arrives as `undefined`. */
export interface Wait<Payload> extends Promise<Payload | null> {
  /** Settles the wait with `null` and consumes nothing. Call it on a wait that lost a race. */
  cancel(): void;
}

export interface Sleep extends Promise<void> {
  /** Ends the sleep now. */
  cancel(): void;
}

export interface Token<Payload> {
  tokenId: string;
  /** A JSON POST here completes the token, once, with no key. Treat it as a secret. */
  url: string;
  wait(): Wait<Payload>;
}

export interface PollOptions {
  every: Duration;
  timeout?: Duration;
  maxAttempts?: number;
}

export interface Logger {
  info(message: string, data?: unknown): void;
  warn(message: string, data?: unknown): void;
  error(message: string, data?: unknown): void;
}

export interface RunInfo {
  readonly id: string;
  readonly workflowId: string;
  readonly version: string;
  readonly labels: Readonly<Record<string, string>>;
}

/**
 * TypeScript types `compensate` before it has read a step's function that takes an unannotated parameter. With one type
 * parameter for both, the step's result would then be `unknown`. With two, only the compensation's input is left open.
 */
// biome-ignore lint/suspicious/noExplicitAny: it is the type that could not be inferred
type KnownOrAny<Output> = unknown extends Output ? any : Output;

type Falsy = false | 0 | "" | null | undefined;

/** The second argument of a workflow's `run`. Its members may be destructured. */
export interface WorkflowContext {
  /** Runs `fn` at least once and records its result exactly once. */
  step<Output>(name: string, fn: (step: StepContext) => Output | Promise<Output>): Promise<Output>;
  step<Output extends Undone, Undone = KnownOrAny<Output>>(
    name: string,
    options: StepOptions<Undone>,
    fn: (step: StepContext) => Output | Promise<Output>,
  ): Promise<Output>;
  sleep(name: string, until: Duration | Date): Sleep;
  /** Sees events sent to this run, and to its environment since the run was created: each once, in order. */
  waitForEvent<Payload = unknown>(eventType: string, options?: WaitOptions<Payload> & { match?: Match }): Wait<Payload>;
  waitForSignal<Payload = unknown>(name: string, options?: WaitOptions<Payload>): Wait<Payload>;
  /** The token's timeout starts now, not at `wait()`. */
  createToken<Payload = unknown>(name: string, options?: WaitOptions<Payload>): Promise<Token<Payload>>;
  /** Calls `fn` as a step until its result is truthy, sleeping between. `null` when it gives up. */
  poll<Output>(
    name: string,
    fn: (step: StepContext) => Output | Promise<Output>,
    options: PollOptions,
  ): Promise<Exclude<Output, Falsy> | null>;
  /** Starts a child run on the same version, which the entry file must export. */
  invoke<W extends AnyWorkflow>(workflow: W, input: InputOf<W>, options: { detach: true }): Promise<{ runId: string }>;
  invoke<W extends AnyWorkflow>(workflow: W, input: InputOf<W>, options?: { detach?: false }): Promise<OutputOf<W>>;
  /** Results in order. Names used inside `fn` are scoped by item. */
  parallel<Item, Output>(
    items: Iterable<Item>,
    fn: (item: Item, index: number) => Output | Promise<Output>,
    options?: { concurrency?: number },
  ): Promise<Output[]>;
  log: Logger;
  progress(current: number, total?: number, message?: string): void;
  /** Live output. The chunks of an attempt that fails are withdrawn. */
  stream<Chunk = unknown>(name: string): { write(chunk: Chunk): void };
  /** Epoch milliseconds of the latest result the body was given, so the same on every replay. */
  now(): number;
  random(): number;
  randomUUID(): string;
  readonly run: RunInfo;
  /** What the trigger passed as `context`, frozen. */
  readonly context: Readonly<Record<string, unknown>>;
  /** Aborts when the run stops. */
  readonly signal: AbortSignal;
}
