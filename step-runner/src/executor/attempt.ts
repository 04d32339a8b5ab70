import type { StepContext } from "@stepwell/sdk";
import { pack } from "@stepwell/sdk/values";
import type { LogLevel, Outcome, Report } from "@stepwell/sdk/wire";
import { addressIn } from "@stepwell/sdk/wire";
import { type AsyncContext, currentContext, type ExecutorHost, type Place } from "./executor-host.ts";
import { plainFailure, toFailure } from "./failure.ts";
import { readUnreadBodies } from "./http-objects.ts";
import type { Work } from "./operation.ts";
import { mistakesInError } from "./option-mistakes.ts";
import { adviceOf } from "./retry-advice.ts";
import type { Voice } from "./voice.ts";

type Result = Extract<Report, { type: "result" }>;

export interface AttemptOptions {
  host: ExecutorHost;
  voice: Voice;
  key: string;
  /** The async context of the `ctx.step` call. */
  context: AsyncContext | undefined;
  attempt: number;
  timeoutMs: number;
  idempotencyKey(): string;
  /** Whether another run in the process has a step in flight. */
  hasBusyNeighbour(): boolean;
  /** Called once, unless the attempt is abandoned first. */
  finish(result: Result): void;
}

/** One call of a step's function, under its timeout. */
export class Attempt implements Place {
  readonly body = undefined;
  readonly voice: Voice;
  readonly key: string;
  readonly attempt: number;
  /** Its result has been reported, or is wanted no more. */
  over = false;
  /** Its function has returned or thrown. */
  hasReturned = false;
  readonly #options: AttemptOptions;
  readonly #asyncContext: AsyncContext;
  /** Made on first use, as most steps never look at their signal. */
  #controller: AbortController | undefined;
  #abortReason: Error | undefined;
  #running: Promise<void> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #startedAt = Date.now();

  constructor(options: AttemptOptions) {
    this.#options = options;
    this.voice = options.voice;
    this.key = options.key;
    this.attempt = options.attempt;
    // A copy, so that what this attempt sets with `enterWith` does not reach the next.
    this.#asyncContext = options.context?.(() => currentContext(options.host)) ?? currentContext(options.host);
  }

  log(level: LogLevel, message: string, data?: unknown): void {
    this.voice.log(this, level, message, data);
  }

  isStale(): boolean {
    return this.hasReturned && this.#options.hasBusyNeighbour();
  }

  /** How long its function has run without doing anything that the host can see. */
  inertMs(): number {
    return this.#running && this.#options.host.hasBeenActive?.(this) === false ? Date.now() - this.#startedAt : 0;
  }

  run(work: Work): void {
    if (this.#abortReason) {
      this.#finish({ status: "cancelled" });
      return;
    }
    this.#startedAt = Date.now();
    this.#timer = setTimeout(() => this.#timeOut(), this.#options.timeoutMs);
    this.#inside(() => {
      this.#running = this.#call(work);
    });
  }

  /** Aborts its signal. It may still finish. */
  abort(reason: Error): void {
    this.#abortReason ??= reason;
    this.#inside(() => this.#controller?.abort(reason));
  }

  /** Aborts its signal, and takes no result from it. */
  abandon(reason: Error): void {
    this.over = true;
    clearTimeout(this.#timer);
    this.abort(reason);
    if (this.#running) this.#options.host.onAbandoned?.(this.#running);
  }

  #inside(fn: () => void): void {
    this.#asyncContext(() => this.#options.host.places.run(this, fn));
  }

  async #call(work: Work): Promise<void> {
    const { host } = this.#options;
    let output: unknown;
    try {
      output = await work.run(this.#context());
    } catch (error) {
      this.hasReturned = true;
      if (!this.over) await this.#fail(error);
      return;
    }
    this.hasReturned = true;
    if (this.over) return;
    if (work.compensate) work.returned = { output };
    try {
      this.#finish({ status: "ok", value: pack(output, `The output of the step "${addressIn(this.key)}"`) });
    } catch (error) {
      this.#finish({ status: "error", ...toFailure(error, host) }, { advice: { maxAttempts: 1 }, tookEffect: true });
    }
  }

  async #fail(error: unknown): Promise<void> {
    let advice: Result["advice"];
    try {
      const reading = readUnreadBodies(error);
      if (reading) await reading;
      this.voice.warn(this, "new RetryableError()", mistakesInError(error));
      advice = adviceOf(error, (message) => this.log("warn", message));
    } catch {
      // Looking at what was thrown threw again. The retry policy decides.
    }
    this.#finish({ status: "error", ...toFailure(error, this.#options.host) }, { advice });
  }

  #context(): StepContext {
    const signal = (): AbortSignal => {
      this.#controller ??= new AbortController();
      if (this.#abortReason) this.#controller.abort(this.#abortReason);
      return this.#controller.signal;
    };
    const { idempotencyKey } = this.#options;
    return {
      attempt: this.attempt,
      get signal(): AbortSignal {
        return signal();
      },
      get idempotencyKey(): string {
        return idempotencyKey();
      },
    };
  }

  #timeOut(): void {
    const message = `The step "${addressIn(this.key)}" did not finish within ${this.#options.timeoutMs} ms. Raise its timeout, or split it.`;
    this.#finish({ status: "error", ...plainFailure("TimeoutError", "TIMEOUT", message) });
    this.abandon(new DOMException(message, "TimeoutError"));
  }

  #finish(outcome: Outcome, more: Pick<Result, "advice" | "tookEffect"> = {}): void {
    if (this.over) return;
    this.over = true;
    clearTimeout(this.#timer);
    const durationMs = Math.max(0, Date.now() - this.#startedAt);
    this.#options.finish({ type: "result", key: this.key, attempt: this.attempt, outcome, durationMs, ...more });
  }
}
