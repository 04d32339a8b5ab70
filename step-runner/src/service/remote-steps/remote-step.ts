import type { JournalEntry, OpenCommand, Report, Timers } from "@stepwell/sdk/wire";
import { readableReport } from "@stepwell/sdk/wire";
import type { ExecutionHandle, Launcher } from "../../executor/launcher.ts";
import { canWait, HANDED_BACK, isFinal, ReportLog, START_DELAY_MS } from "../report-log.ts";

/** A little longer than a stopping run goes on recording the steps that finish. */
const ABORT_TIMEOUT_MS = 11_000;
const ANSWER_BYTES = 1024 * 1024;

/** One attempt of one step, run by itself. It outlives the requests that start and follow it. */
export class RemoteStep {
  readonly log = new ReportLog();
  /** Resolves with the last report. */
  readonly ended: Promise<Report>;
  readonly #handle: ExecutionHandle;
  readonly #timers: Timers;
  readonly #waiters = new Set<() => void>();
  #resolve: (last: Report) => void = () => {};
  #begun = false;
  #over = false;
  #cancelGiveUp: (() => void) | undefined;

  /** `intercept` sees each report first, and keeps it from the log by returning true. */
  constructor(launcher: Launcher, open: OpenCommand, timers: Timers, intercept?: (report: Report) => boolean) {
    this.#timers = timers;
    this.ended = new Promise((resolve) => {
      this.#resolve = resolve;
    });
    this.#handle = launcher(
      open,
      (report) => {
        if (!intercept?.(report)) this.report(readableReport(report, open));
      },
      this.log.askForCredit,
    );
  }

  get over(): boolean {
    return this.#over;
  }

  feed(entries: JournalEntry[]): void {
    if (!this.#over && entries.length > 0) this.#handle.feed(entries);
  }

  /** Aborts the step's signal, and gives the step up if it does not end soon. */
  abort(): void {
    if (this.#over || this.#cancelGiveUp) return;
    this.#cancelGiveUp = this.#timers.after(ABORT_TIMEOUT_MS, () => {
      this.report({ type: "unavailable", reason: "The step was aborted, and did not end." });
    });
    this.#handle.abort();
  }

  /** Gives the step up unless it has begun. */
  handBack(): void {
    if (!this.#begun) this.report(HANDED_BACK);
  }

  report(report: Report): void {
    const kept = this.#over ? undefined : this.log.add(report);
    if (!kept) return;
    if (kept.type === "start") this.#begun = true;
    if (kept.type === "result" || isFinal(kept)) {
      this.#over = true;
      this.#cancelGiveUp?.();
      this.#handle.close();
      this.#resolve(kept);
    }
    if (canWait(kept)) this.#timers.after(START_DELAY_MS, () => this.#wake());
    else this.#wake();
  }

  /** The reports that follow number `after`, as soon as there are any; none if `waitMs` passes first. */
  async reportsAfter(after: number, waitMs: number): Promise<Report[]> {
    this.log.acknowledge(after);
    if (this.log.last <= after && !this.#over && waitMs > 0) {
      await new Promise<void>((resolve) => {
        const wake = (): void => {
          cancel();
          this.#waiters.delete(wake);
          resolve();
        };
        const cancel = this.#timers.after(waitMs, wake);
        this.#waiters.add(wake);
      });
    }
    // A request that was overtaken by a later one would misnumber whatever it got.
    return after < this.log.acknowledged ? [] : this.log.batchAfter(after, ANSWER_BYTES).reports;
  }

  #wake(): void {
    for (const wake of this.#waiters) wake();
  }
}
