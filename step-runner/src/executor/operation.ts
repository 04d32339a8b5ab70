import type { StepContext } from "@stepwell/sdk";
import type { JournalEntry, OperationSpec, Outcome } from "@stepwell/sdk/wire";
import type { Branch } from "./branch.ts";
import type { AsyncContext } from "./executor-host.ts";

export type StartEntry = Extract<JournalEntry, { type: "start" }>;
export type SettleEntry = Extract<JournalEntry, { type: "settle" }>;

/** Something durable that the body has asked for and not been given yet. */
export interface Operation {
  readonly key: string;
  readonly spec: OperationSpec;
  readonly branch: Branch;
  /** The async context that the body asked in. Whatever tenant code the operation calls runs in it. */
  context?: AsyncContext;
  /** Set for a step or compensation. */
  readonly work?: Work;
  /** Hands the body the fact that the operation is recorded. Only a token has this. */
  recorded?(): void;
  /** Hands the body the outcome. The next entry waits for a promise that this returns. */
  deliver(outcome: Outcome, start: StartEntry | undefined): undefined | Promise<void>;
  /** Whether the body awaits it. Absent means that it may. */
  isAwaited?(): boolean;
  /** `cancel()` was called before it was delivered. */
  cancelled?: boolean;
}

export interface Work {
  run(step: StepContext): unknown;
  compensate?(output: unknown, step: StepContext): unknown;
  /** What `run` returned in this process. It is kept for `compensate` in case it cannot be stored. */
  returned?: { output: unknown };
}

/**
 * The promise of a wait, which knows whether anything awaits it. A body with a wait that nobody awaits yet is busy
 * with something else, and must not be put to sleep.
 */
export class WaitPromise<T> extends Promise<T> {
  awaited = false;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  // biome-ignore lint/suspicious/noThenProperty: it is a promise
  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.awaited = true;
    return super.then(onValue, onError);
  }
}

function ignore(): void {}

/** A step may fail before the body gets round to awaiting it, which is no unhandled rejection. */
export function rejectQuietly(promise: Promise<unknown>, reject: (error: unknown) => void, error: unknown): void {
  Promise.prototype.then.call(promise, undefined, ignore);
  reject(error);
}
