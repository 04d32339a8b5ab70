import type { JournalEntry, OpenCommand, Reply, Report, StepProgress, Timers } from "@stepwell/sdk/wire";
import type { Executions, Session } from "../executions.ts";
import { isFinal } from "../report-log.ts";

/** A little longer than a stopping run goes on recording the steps that finish. */
const ABORT_TIMEOUT_MS = 11_000;

/**
 * Stands in for a run actor's connection to one step's execution, for a caller that makes requests. It outlives those
 * requests, and keeps the reports that the caller has not acknowledged.
 */
export class RemoteStep {
  readonly #id: string;
  readonly #executions: Executions;
  readonly #timers: Timers;
  readonly #waiters = new Set<() => void>();
  #session: Session | undefined;
  /** The reports that follow number `#acknowledged`. */
  #reports: Report[] = [];
  #acknowledged = 0;
  #last: Report | undefined;
  #isGone = false;
  #cancelGiveUp: (() => void) | undefined;

  constructor(id: string, executions: Executions, timers: Timers) {
    this.#id = id;
    this.#executions = executions;
    this.#timers = timers;
  }

  /** The report that ended the step, if one has. */
  get last(): Report | undefined {
    return this.#last;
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
    this.#session?.end();
    this.#session = undefined;
    this.#wake();
  }

  feed(entries: JournalEntry[]): void {
    this.#session?.receive({ type: "journal", id: this.#id, entries, ack: this.#acknowledged });
  }

  /** Aborts the step's signal, and gives the step up if it does not end soon. */
  abort(): void {
    if (this.last || this.#cancelGiveUp) return;
    this.#cancelGiveUp = this.#timers.after(ABORT_TIMEOUT_MS, () =>
      this.giveUp("The step was aborted, and did not end."),
    );
    this.feed([{ type: "stop", seq: Number.MAX_SAFE_INTEGER, at: Date.now() }]);
  }

  /** Ends the step as `unavailable`, unless it has ended. */
  giveUp(reason: string): void {
    if (!this.last) this.#keep({ type: "unavailable", reason });
    this.close();
  }

  /** Ends the execution. The reports that have come stay readable. */
  close(): void {
    this.#cancelGiveUp?.();
    (this.#session ?? this.#connect()).receive({ type: "close", id: this.#id });
    this.disconnect();
  }

  /** The reports that follow number `after`, as soon as there are any; none if `waitMs` passes first. */
  async reportsAfter(after: number, waitMs?: number): Promise<StepProgress> {
    if (after > this.#acknowledged) {
      this.#reports.splice(0, after - this.#acknowledged);
      this.#acknowledged = after;
      this.feed([]);
    }
    if (this.#reports.length === 0 && this.#session && !this.#isGone && !this.#last) await this.#nextWake(waitMs);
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
    if (reply.type === "gone") {
      this.#isGone = true;
    } else if (reply.type === "reports") {
      const known = this.#acknowledged + this.#reports.length + 1 - reply.n;
      if (known >= 0) for (const report of reply.reports.slice(known)) this.#keep(report);
    } else {
      return;
    }
    this.#wake();
  }

  #keep(report: Report): void {
    this.#reports.push(report);
    if (report.type === "result" || isFinal(report)) this.#last = report;
  }

  /** With a `waitMs` of 0, waits only for replies that are already on their way. */
  #nextWake(waitMs: number | undefined): Promise<void> {
    return new Promise((resolve) => {
      const cancel = waitMs ? this.#timers.after(waitMs, () => wake()) : undefined;
      const wake = (): void => {
        cancel?.();
        this.#waiters.delete(wake);
        resolve();
      };
      this.#waiters.add(wake);
      if (waitMs === 0) queueMicrotask(wake);
    });
  }

  #wake(): void {
    for (const wake of this.#waiters) wake();
  }
}
