import type { JournalEntry, OpenCommand, Reply, Report, StepProgress, Timers } from "@stepwell/sdk/wire";
import { backgroundTimers, SILENCE_MS, systemTimers } from "@stepwell/sdk/wire";
import type { Executions, Session } from "../executions.ts";
import { isFinal } from "../report-log.ts";

/** A little longer than a stopping run goes on recording the steps that finish. */
const ABORT_TIMEOUT_MS = 11_000;

/**
 * Stands in for a run actor's connection to one step's execution, for a caller that makes requests. It outlives those
 * requests, and keeps the reports that the caller has not acknowledged.
 */
export class RemoteStep {
  /** The report that ended the step. */
  last: Report | undefined;
  readonly #id: string;
  readonly #executions: Executions;
  readonly #timers: Timers | undefined;
  readonly #waiters = new Set<() => void>();
  #session: Session | undefined;
  /** The reports that follow number `#acknowledged`. */
  #reports: Report[] = [];
  #acknowledged = 0;
  #isGone = false;
  #cancelGiveUp: (() => void) | undefined;
  #cancelDisconnect: (() => void) | undefined;

  constructor(id: string, executions: Executions, timers?: Timers) {
    this.#id = id;
    this.#executions = executions;
    this.#timers = timers;
  }

  open(open: OpenCommand): void {
    this.#connect().receive(open);
  }

  /** Connects to an execution that was opened before, unless it is connected or has ended. */
  attach(): void {
    if (this.#session || this.last) return;
    this.#reports = [];
    this.#connect().receive({ type: "attach", id: this.#id, ack: this.#acknowledged });
  }

  /** As a cut connection: a step that has begun goes on, and any other is handed back. */
  disconnect(): void {
    this.#cancelDisconnect?.();
    this.#session?.end();
    this.#session = undefined;
    // When one request hangs up, another goes on listening, unless a run actor has attached to the step meanwhile.
    if (this.#waiters.size > 1 && this.#executions.isOrphan(this.#id)) this.attach();
    else this.#wake();
  }

  feed(entries: JournalEntry[]): void {
    this.#session?.receive({ type: "journal", id: this.#id, entries, ack: this.#acknowledged });
  }

  /** Aborts the step's signal, and gives the step up if it does not end soon. */
  abort(): void {
    if (this.last || this.#cancelGiveUp) return;
    const giveUp = (): void => this.close("The step was aborted, and did not end.");
    this.#cancelGiveUp = (this.#timers ?? systemTimers).after(ABORT_TIMEOUT_MS, giveUp);
    this.feed([{ type: "stop", seq: Number.MAX_SAFE_INTEGER, at: Date.now() }]);
  }

  /** Ends the execution, as `unavailable` if the step has not ended. Its reports stay readable. */
  close(reason = "The runner let go of the step."): void {
    if (!this.last) this.#keep({ type: "unavailable", reason });
    this.#cancelGiveUp?.();
    (this.#session ?? this.#connect()).receive({ type: "close", id: this.#id });
    this.disconnect();
  }

  /**
   * The reports that follow number `after`, as soon as there are any; none if `waitMs` passes first. A caller that
   * hangs up or stops asking is disconnected.
   */
  async reportsAfter(after: number, waitMs?: number, hungUp?: AbortSignal): Promise<StepProgress> {
    const hangUp = (): void => this.disconnect();
    this.#cancelDisconnect?.();
    if (after > this.#acknowledged) {
      this.#reports.splice(0, after - this.#acknowledged);
      this.#acknowledged = after;
      this.feed([]);
    }
    if (hungUp?.aborted) hangUp();
    hungUp?.addEventListener("abort", hangUp);
    if (this.#reports.length === 0 && this.#session && !this.#isGone && !this.last) await this.#nextWake(waitMs);
    hungUp?.removeEventListener("abort", hangUp);
    this.#cancelDisconnect?.();
    if (this.#session && this.#waiters.size === 0)
      this.#cancelDisconnect = (this.#timers ?? backgroundTimers).after(SILENCE_MS, hangUp);
    if (this.#isGone) return { gone: true, reports: [] };
    // A request that was overtaken by a later one would misnumber whatever it got.
    return { reports: after < this.#acknowledged ? [] : [...this.#reports] };
  }

  #connect(): Session {
    const session = this.#executions.connect((replies) => {
      if (this.#session === session) for (const reply of replies) this.#receive(reply);
    });
    this.#session = session;
    return session;
  }

  #receive(reply: Reply): void {
    if (reply.type === "gone") this.#isGone = true;
    else if (reply.type !== "reports") return;
    else
      for (const [index, report] of reply.reports.entries())
        if (reply.n + index === this.#acknowledged + this.#reports.length + 1) this.#keep(report);
    this.#wake();
  }

  #keep(report: Report): void {
    this.#reports.push(report);
    if (report.type === "result" || isFinal(report)) this.last = report;
  }

  /** With a `waitMs` of 0, waits only for replies that are already on their way. */
  #nextWake(waitMs: number | undefined): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        cancel?.();
        this.#waiters.delete(wake);
        resolve();
      };
      const cancel = waitMs ? (this.#timers ?? systemTimers).after(waitMs, wake) : undefined;
      this.#waiters.add(wake);
      if (waitMs === 0) queueMicrotask(wake);
    });
  }

  #wake(): void {
    for (const wake of this.#waiters) wake();
  }
}
