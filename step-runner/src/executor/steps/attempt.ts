import type { StepContext } from "@stepwell/sdk";
import { pack } from "@stepwell/sdk/values";
import type { LogLevel, Outcome, Report } from "@stepwell/sdk/wire";
import { addressIn } from "@stepwell/sdk/wire";
import { plainFailure, toFailure } from "../failure.ts";
import { type AsyncContext, type BlockedTime, type Caller, captureAsyncContext, type ExecutorHost } from "../host.ts";
import { mistakesInError } from "../options/warn-on-ignored.ts";
import type { StepCode } from "../replay/operation.ts";
import type { RunLogger } from "../run-logger.ts";
import { captureResponseBodies } from "../storable/http-objects.ts";
import { retryAdviceOf } from "./retry-advice.ts";

type ResultReport = Extract<Report, { type: "result" }>;

export interface AttemptOptions {
  executionId: string;
  host: ExecutorHost;
  logger: RunLogger;
  key: string;
  /** The async context of the `ctx.step` call. */
  asyncContext: AsyncContext | undefined;
  attemptNumber: number;
  timeoutMs: number;
  idempotencyKey(): string;
  /** Whether another run in the process has a step in flight. */
  isOtherRunInStep(): boolean;
  /** Called once, unless the attempt is abandoned first. */
  onResult(result: ResultReport): void;
}

/** One call of a step's function, under its timeout. */
export class Attempt implements Caller {
  readonly body = undefined;
  readonly logger: RunLogger;
  readonly executionId: string;
  readonly key: string;
  readonly attemptNumber: number;
  /** No further result will be reported. After a timeout or an abandonment the step's function may still be running. */
  isReportedOrAbandoned = false;
  /** The step's function has returned or thrown. */
  hasFunctionEnded = false;
  readonly #options: AttemptOptions;
  readonly #asyncContext: AsyncContext;
  /** Made on first use, as most steps never look at their signal. */
  #controller: AbortController | undefined;
  #abortReason: Error | undefined;
  #running: Promise<void> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #blockedTime: BlockedTime | undefined;
  #startedAt = Date.now();

  constructor(options: AttemptOptions) {
    this.#options = options;
    this.logger = options.logger;
    this.executionId = options.executionId;
    this.key = options.key;
    this.attemptNumber = options.attemptNumber;
    // A copy, so that what this attempt sets with `enterWith` does not reach the next attempt.
    this.#asyncContext =
      options.asyncContext?.(() => captureAsyncContext(options.host)) ?? captureAsyncContext(options.host);
  }

  /** The step's function has been called, and its result is still wanted. */
  get isRunning(): boolean {
    return this.#timer !== undefined && !this.isReportedOrAbandoned;
  }

  log(level: LogLevel, message: string, data?: unknown): void {
    this.logger.log(this, level, message, data);
  }

  mayPrintForOtherRun(): boolean {
    return this.hasFunctionEnded && this.#options.isOtherRunInStep();
  }

  /** How long the step's function has run without its first timer or I/O. From that first one on, always 0. */
  msAwaitingFirstIo(): number {
    if (this.logger.pacer.hasWaited(this)) return 0;
    return this.#running && this.#options.host.hasStartedIo?.(this) === false ? Date.now() - this.#startedAt : 0;
  }

  run(code: StepCode): void {
    if (this.#abortReason) {
      this.#finish({ status: "cancelled" });
      return;
    }
    this.#startedAt = Date.now();
    const { host, timeoutMs } = this.#options;
    this.#blockedTime = host.watchBlockedTime?.(this, timeoutMs);
    this.#timeOutAt(this.#startedAt + timeoutMs, timeoutMs);
    this.#runAsCaller(() => {
      this.#running = this.#call(code);
    });
  }

  /** Aborts the step's signal. The attempt may still report a result. */
  abort(reason: Error): void {
    this.#abortReason ??= reason;
    this.#runAsCaller(() => this.#controller?.abort(reason));
  }

  /** Aborts the step's signal, and discards any result. */
  abandon(reason: Error): void {
    this.#stopClock();
    this.abort(reason);
    if (this.#running) this.#options.host.onAbandoned?.(this.#running);
  }

  #runAsCaller(fn: () => void): void {
    this.#asyncContext(() => this.#options.host.callers.run(this, fn));
  }

  async #call(code: StepCode): Promise<void> {
    const { host } = this.#options;
    let output: unknown;
    try {
      output = await code.run(this.#stepContext());
    } catch (error) {
      this.hasFunctionEnded = true;
      if (!this.isReportedOrAbandoned) await this.#fail(error);
      return;
    }
    this.hasFunctionEnded = true;
    if (this.isReportedOrAbandoned) return;
    if (code.compensate) code.returned = { output };
    try {
      this.#finish({ status: "ok", value: pack(output, `The output of the step "${addressIn(this.key)}"`) });
    } catch (error) {
      this.#finish({ status: "error", ...toFailure(error, host) }, { advice: { maxAttempts: 1 }, tookEffect: true });
    }
  }

  async #fail(error: unknown): Promise<void> {
    let advice: ResultReport["advice"];
    try {
      const reading = captureResponseBodies(error);
      if (reading) await reading;
      this.logger.warnOnce(this, "new RetryableError()", mistakesInError(error));
      advice = retryAdviceOf(error, (message) => this.log("warn", message));
    } catch {
      // Inspecting the thrown value threw too. With no advice, the retry policy decides.
    }
    this.#finish({ status: "error", ...toFailure(error, this.#options.host) }, { advice });
  }

  #stepContext(): StepContext {
    const signal = (): AbortSignal => {
      this.#controller ??= new AbortController();
      if (this.#abortReason) this.#controller.abort(this.#abortReason);
      return this.#controller.signal;
    };
    const { idempotencyKey } = this.#options;
    return {
      attempt: this.attemptNumber,
      get signal(): AbortSignal {
        return signal();
      },
      get idempotencyKey(): string {
        return idempotencyKey();
      },
    };
  }

  #stopClock(): void {
    this.isReportedOrAbandoned = true;
    clearTimeout(this.#timer);
    this.#blockedTime?.end();
  }

  /** Sets the timer. When it fires, the time for which other code blocked the attempt is given back. */
  #timeOutAt(dueAt: number, inMs: number): void {
    this.#timer = setTimeout(() => {
      const blockedMs = this.#blockedTime?.takeMs() ?? 0;
      const leftMs = Math.min(blockedMs, dueAt + blockedMs - Date.now());
      if (leftMs > 0) this.#timeOutAt(dueAt + blockedMs, leftMs);
      else this.#timeOut();
    }, inMs);
  }

  #timeOut(): void {
    const message = `The step "${addressIn(this.key)}" did not finish within ${this.#options.timeoutMs} ms. Raise its timeout, or split it.`;
    this.#finish({ status: "error", ...plainFailure("TimeoutError", "TIMEOUT", message) });
    this.abandon(new DOMException(message, "TimeoutError"));
  }

  #finish(outcome: Outcome, more: Pick<ResultReport, "advice" | "tookEffect"> = {}): void {
    if (this.isReportedOrAbandoned) return;
    this.#stopClock();
    const durationMs = Math.max(0, Date.now() - this.#startedAt);
    this.#options.onResult({
      type: "result",
      key: this.key,
      attempt: this.attemptNumber,
      outcome,
      durationMs,
      ...more,
    });
  }
}
