import { limits } from "@stepwell/sdk/values";
import type { Report } from "@stepwell/sdk/wire";
import { addressIn, derive, keyOf } from "@stepwell/sdk/wire";
import type { ExecutorHost } from "../host.ts";
import { type PendingOperation, reportedLateMs } from "../replay/replay.ts";
import type { RunLogger } from "../run-logger.ts";
import { Attempt } from "./attempt.ts";

export interface AttemptPoolOptions {
  executionId: string;
  host: ExecutorHost;
  logger: RunLogger;
  /** The source of idempotency keys. */
  randomSeed: string;
  keyRenewals: Array<[stepKey: string, count: number]>;
  report(report: Report): void;
  /** As the host's, and also waits for reports that are held for want of credit. */
  afterReports(fn: () => void): void;
  isOtherRunInStep(): boolean;
}

/** The attempts of one execution: at most `limits.stepsInFlight` at a time, with the rest queued in order. */
export class AttemptPool {
  readonly #options: AttemptPoolOptions;
  /** How often each step's idempotency key was renewed, by the step's key. */
  readonly #keyRenewals: Map<string, number>;
  /** From an attempt's start until the journal records its end. A remote step counts too, and has no `Attempt`. */
  readonly #inFlight = new Map<PendingOperation, Attempt | undefined>();
  readonly #queued = new Set<PendingOperation>();

  constructor(options: AttemptPoolOptions) {
    this.#options = options;
    this.#keyRenewals = new Map(options.keyRenewals);
  }

  /** Whether an attempt is running in this process, or has ended and is not in the journal yet. */
  get hasLocalAttempt(): boolean {
    for (const attempt of this.#inFlight.values()) if (attempt) return true;
    return false;
  }

  /** The attempt that began last and is still running. */
  get latest(): Attempt | undefined {
    return [...this.#inFlight.values()].findLast((attempt) => attempt?.isReportedOrAbandoned === false);
  }

  /** The least `msAwaitingFirstIo` of the running attempts, or 0 if none is running. */
  get msAwaitingFirstIo(): number {
    const running = [...this.#inFlight.values()].filter((attempt) => attempt?.isReportedOrAbandoned === false);
    return running.length === 0 ? 0 : Math.min(...running.map((attempt) => attempt?.msAwaitingFirstIo() ?? 0));
  }

  /** Reports and runs the step's current attempt, or queues it. A remote step is only reported. */
  start(pending: PendingOperation, timeoutMs?: number): void {
    const { key, spec, code, asyncContext } = pending.operation;
    if (!code || !("attempt" in spec) || this.#inFlight.has(pending) || this.#queued.has(pending)) return;
    if (this.#inFlight.size >= limits.stepsInFlight) {
      this.#queued.add(pending);
      return;
    }
    const { executionId, host, logger, report } = this.#options;
    const remote = pending.remote || undefined;
    const started = { ...spec, attempt: pending.attemptNumber, timeoutMs: timeoutMs ?? spec.timeoutMs, remote };
    report({ type: "start", key, spec: started, lateMs: reportedLateMs(pending) });
    if (remote) {
      this.#inFlight.set(pending, undefined);
      return;
    }
    const attempt = new Attempt({
      executionId,
      host,
      logger,
      key,
      asyncContext,
      isOtherRunInStep: this.#options.isOtherRunInStep,
      attemptNumber: started.attempt,
      timeoutMs: started.timeoutMs,
      idempotencyKey: (): string =>
        derive(this.#options.randomSeed, key, this.#keyRenewals.get(keyOf("step", addressIn(key))) ?? 0),
      onResult(result): void {
        pending.reported = result.outcome;
        logger.flush();
        report(result);
      },
    });
    this.#inFlight.set(pending, attempt);
    this.#options.afterReports(() => {
      if (!host.shed || this.#hasRunningAttempt() || !host.shed(executionId)) attempt.run(code);
    });
  }

  /** Forgets an attempt that the journal has ended, and starts the next in the queue. */
  release(pending: PendingOperation): void {
    const attempt = this.#inFlight.get(pending);
    if (attempt && !attempt.isReportedOrAbandoned)
      attempt.abandon(new DOMException("The run no longer waits for this step.", "AbortError"));
    this.#queued.delete(pending);
    if (!this.#inFlight.delete(pending)) return;
    const [next] = this.#queued;
    if (next && this.#queued.delete(next)) this.start(next);
  }

  /** Empties the queue, and aborts the running attempts, which may still report results. */
  abort(reason: Error): void {
    this.#queued.clear();
    for (const attempt of this.#inFlight.values()) attempt?.abort(reason);
  }

  /** As `abort`, but any results are discarded. */
  abandon(why: string): void {
    this.#queued.clear();
    for (const attempt of this.#inFlight.values())
      if (attempt && !attempt.isReportedOrAbandoned) attempt.abandon(new DOMException(why, "AbortError"));
  }

  #hasRunningAttempt(): boolean {
    for (const attempt of this.#inFlight.values()) if (attempt?.isRunning) return true;
    return false;
  }
}
