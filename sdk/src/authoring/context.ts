import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Duration } from "../protocol/values/duration.ts";
import type { Json } from "../protocol/values/json.ts";
import type { AnyWorkflow, InputOf, OutputOf } from "./definition.ts";

export interface RetryOptions {
  /** Includes the first attempt. Default 3. */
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
  /** The time limit of each attempt. An attempt that times out is retried. Default `"15m"`. */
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
  /** A payload that fails the schema is logged and dropped, and the wait stays open. */
  schema?: StandardSchemaV1<unknown, Payload>;
}

/** The payload, or `null` when nothing came. An absent or null payload arrives as `undefined`. */
export interface Wait<Payload> extends Promise<Payload | null> {
  /**
   * Settles the wait with `null` and consumes nothing. Call it on a wait that lost a race.
   * @example
   * const approval = ctx.waitForSignal("approved");
   * await Promise.race([approval, ctx.waitForEvent("order.withdrawn")]);
   * approval.cancel();
   */
  cancel(): void;
}

export interface Sleep extends Promise<void> {
  /**
   * Ends the sleep now.
   * @example
   * const deadline = ctx.sleep("deadline", "3d");
   * await Promise.race([deadline, ctx.waitForSignal("approved")]);
   * deadline.cancel();
   */
  cancel(): void;
}

export interface Token<Payload> {
  tokenId: string;
  /** A JSON POST here completes the token, once, with no key. Treat it as a secret. */
  url: string;
  /**
   * Waits for the token to be completed.
   * @example const verdict = await (await ctx.createToken("verdict")).wait();
   */
  wait(): Wait<Payload>;
}

export interface PollOptions {
  every: Duration;
  timeout?: Duration;
  maxAttempts?: number;
}

export interface Logger {
  /** @example ctx.log.info("Charging the card", { orderId }); */
  info(message: string, data?: unknown): void;
  /** @example ctx.log.warn("Stock is low", { left: 2 }); */
  warn(message: string, data?: unknown): void;
  /** @example ctx.log.error("The refund failed", { orderId }); */
  error(message: string, data?: unknown): void;
}

export interface RunInfo {
  readonly id: string;
  readonly workflowId: string;
  readonly version: string;
  readonly labels: Readonly<Record<string, string>>;
}

/**
 * TypeScript infers `compensate` before a step function that has an unannotated parameter. With one type parameter for
 * both, the step's result would then be `unknown`. With two, only the compensation's input is left untyped.
 */
// biome-ignore lint/suspicious/noExplicitAny: it is the type that could not be inferred
type KnownOrAny<Output> = unknown extends Output ? any : Output;

type Falsy = false | 0 | "" | null | undefined;

/** The second argument of a workflow's `run`. Its members may be destructured. */
export interface WorkflowContext {
  /**
   * Runs `fn` at least once and records its result exactly once.
   * @example const charge = await ctx.step("charge", (step) => chargeCard(orderId, step.idempotencyKey));
   */
  step<Output>(name: string, fn: (step: StepContext) => Output | Promise<Output>): Promise<Output>;
  /**
   * A step with options, which come before its function.
   * @example
   * await ctx.step<{ id: string }>(
   *   "charge",
   *   { retry: { maxAttempts: 5 }, timeout: "30s", compensate: ({ id }, step) => refund(id, step.idempotencyKey) },
   *   (step) => chargeCard(orderId, step.idempotencyKey),
   * );
   */
  step<Output extends Undone, Undone = KnownOrAny<Output>>(
    name: string,
    options: StepOptions<Undone>,
    fn: (step: StepContext) => Output | Promise<Output>,
  ): Promise<Output>;
  /**
   * Sleeps durably for a duration, or until a date.
   * @example await ctx.sleep("trial", "14 days");
   */
  sleep(name: string, until: Duration | Date): Sleep;
  /**
   * Waits for an event sent to this run, or to its environment since the run was created. Each event is seen once, in
   * order.
   * @example
   * const shipped = await ctx.waitForEvent("order.shipped", { match: { "order.id": orderId }, timeout: "7d" });
   * if (shipped === null) ctx.log.warn("Not shipped within a week");
   */
  waitForEvent<Payload = unknown>(eventType: string, options?: WaitOptions<Payload> & { match?: Match }): Wait<Payload>;
  /**
   * Waits for the next signal of this name that is sent to this run.
   * @example
   * const approval = await ctx.waitForSignal("approve", { schema: z.object({ by: z.string() }), timeout: "1d" });
   */
  waitForSignal<Payload = unknown>(name: string, options?: WaitOptions<Payload>): Wait<Payload>;
  /**
   * Makes a wait token: a one-time URL through which an outside system gives the run a value. The timeout starts now,
   * not at `wait()`.
   * @example
   * const token = await ctx.createToken<{ approved: boolean }>("review", { timeout: "5d" });
   * await ctx.step("ask", () => sendEmail("editor@example.com", `POST your verdict to ${token.url}`));
   * const verdict = await token.wait();
   */
  createToken<Payload = unknown>(name: string, options?: WaitOptions<Payload>): Promise<Token<Payload>>;
  /**
   * Calls `fn` as a step until its result is truthy, sleeping between. `null` when it gives up.
   * @example
   * const isReady = async () => (await fetch("https://reports.example.com/latest")).ok;
   * const ready = await ctx.poll("report", isReady, { every: "30s", timeout: "1h" });
   */
  poll<Output>(
    name: string,
    fn: (step: StepContext) => Output | Promise<Output>,
    options: PollOptions,
  ): Promise<Exclude<Output, Falsy> | null>;
  /**
   * Starts a child run, and resolves to its id without waiting for it.
   * @example const child = await ctx.invoke(processOrder, { orderId }, { detach: true });
   */
  invoke<W extends AnyWorkflow>(workflow: W, input: InputOf<W>, options: { detach: true }): Promise<{ runId: string }>;
  /**
   * Runs a child on the same version, and resolves to its output. The entry file must export the child's workflow.
   * @example const output = await ctx.invoke(processOrder, { orderId });
   */
  invoke<W extends AnyWorkflow>(workflow: W, input: InputOf<W>, options?: { detach?: false }): Promise<OutputOf<W>>;
  /**
   * Calls `fn` for each item, and resolves to the results in order. Names used inside `fn` are scoped by item.
   * @example
   * await ctx.parallel(emails, (email) => ctx.step("send", () => sendEmail(email, "Hello")), { concurrency: 5 });
   */
  parallel<Item, Output>(
    items: Iterable<Item>,
    fn: (item: Item, index: number) => Output | Promise<Output>,
    options?: { concurrency?: number },
  ): Promise<Output[]>;
  /**
   * Writes to the run's log, in or out of a step. Replay repeats no line.
   * @example ctx.log.info("Order received", { orderId });
   */
  log: Logger;
  /**
   * Sets the run's progress, which clients and the console show.
   * @example ctx.progress(40, 100, "Importing contacts");
   */
  progress(current: number, total?: number, message?: string): void;
  /**
   * A named stream of live output. The chunks of an attempt that fails are withdrawn. `write` resolves when there is
   * room for more, and never rejects. Await it when there is much to write.
   * @example
   * await ctx.step("answer", async () => {
   *   for (const word of ["Hello", "world"]) await ctx.stream<string>("answer").write(word);
   * });
   */
  stream<Chunk = unknown>(name: string): { write(chunk: Chunk): Promise<void> };
  /**
   * Use it in place of `Date.now()`. It is the time of the latest result that the body got, so the same on every
   * replay.
   * @example const dueAt = new Date(ctx.now() + 86_400_000);
   */
  now(): number;
  /**
   * Use it in place of `Math.random()`. In the body it gives the same numbers on every replay.
   * @example const variant = ctx.random() < 0.5 ? "a" : "b";
   */
  random(): number;
  /**
   * Use it in place of `crypto.randomUUID()`. In the body it gives the same ids on every replay.
   * @example const invoiceId = ctx.randomUUID();
   */
  randomUUID(): string;
  /** @example ctx.log.info(`Run ${ctx.run.id} is on version ${ctx.run.version}`); */
  readonly run: RunInfo;
  /**
   * What the trigger passed as `context`, frozen.
   * @example const { userId } = ctx.context;
   */
  readonly context: Readonly<Record<string, unknown>>;
  /**
   * Aborts when the run stops.
   * @example ctx.signal.addEventListener("abort", () => console.log("The run is stopping"));
   */
  readonly signal: AbortSignal;
}
