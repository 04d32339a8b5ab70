import type { StepContext } from "@stepwell/sdk";
import { unpack } from "@stepwell/sdk/values";
import type { JournalEntry, OperationSpec, Outcome } from "@stepwell/sdk/wire";
import { addressIn } from "@stepwell/sdk/wire";
import { fromFailure } from "../failure.ts";
import type { AsyncContext } from "../host.ts";
import type { Branch } from "./branch.ts";

export type StartEntry = Extract<JournalEntry, { type: "start" }>;
export type SettleEntry = Extract<JournalEntry, { type: "settle" }>;

/** Something durable that the body requests: a step, compensation, sleep, wait or child run. */
export interface Operation {
  /** `<kind>:<address>`, which names the operation in the journal. */
  readonly key: string;
  /** What the run actor is told in the `start` report. */
  readonly spec: OperationSpec;
  readonly branch: Branch;
  /** The async context of the request. Tenant code that the operation calls runs in it. */
  asyncContext?: AsyncContext;
  /** Set for a step or compensation. */
  readonly code?: StepCode;
  /** Called once the operation's start is in the journal. Only a wait token has this. */
  onRecorded?(): void;
  /** Gives the body the outcome. If this returns a promise, replay consumes no further entry until it settles. */
  deliver(outcome: Outcome, start: StartEntry | undefined): undefined | Promise<void>;
  /** Whether the body awaits the outcome. An operation without this method counts as awaited. */
  isAwaited?(): boolean;
  /** `cancel()` was called before the outcome was delivered. */
  cancelled?: boolean;
}

export type StepFunction = (step: StepContext) => unknown;

/** The tenant's functions for a step. */
export interface StepCode {
  run: StepFunction;
  compensate?(output: unknown, step: StepContext): unknown;
  /** What `run` returned in this process. It is kept for `compensate` in case it cannot be stored. */
  returned?: { output: unknown };
}

/**
 * The promise of a wait or a child run, which notes whether it has been awaited. A body that has not awaited it yet is
 * doing something else, and must not be suspended.
 */
export class AwaitTrackingPromise<T> extends Promise<T> {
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

/** Requests a step, compensation or child: an operation that ends in a value or an error. */
export function requestResult(
  operation: Omit<Operation, "deliver">,
  request: (operation: Operation) => void,
): Promise<unknown> {
  const PromiseClass = operation.code ? Promise : AwaitTrackingPromise;
  const promise = new PromiseClass<unknown>((resolve, reject) => {
    const deliver = (outcome: Outcome): undefined => {
      const address = addressIn(operation.key);
      if (outcome.status === "ok") resolve(unpack(outcome.value));
      else if (outcome.status === "error") rejectQuietly(promise, reject, fromFailure(outcome, address));
      else rejectQuietly(promise, reject, new DOMException(`"${address}" was cancelled.`, "AbortError"));
    };
    request({ ...operation, deliver, isAwaited: () => !(promise instanceof AwaitTrackingPromise) || promise.awaited });
  });
  return promise;
}

function ignore(): void {}

/** Rejects without an unhandled rejection, because an operation may fail before the body awaits it. */
export function rejectQuietly(promise: Promise<unknown>, reject: (error: unknown) => void, error: unknown): void {
  Promise.prototype.then.call(promise, undefined, ignore);
  reject(error);
}
