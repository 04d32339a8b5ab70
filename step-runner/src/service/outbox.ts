import type { Reply, Timers } from "@stepwell/sdk/wire";
import { type ReportLog, START_DELAY_MS } from "./report-log.ts";

/** An execution, as far as sending goes. */
export interface Reporter {
  readonly id: string;
  readonly log: ReportLog;
  /** The number of the last report put on this connection. */
  sent: number;
}

/** What one connection has to send. All that becomes due in one turn leaves together. */
export class Outbox {
  readonly #deliver: (replies: Reply[]) => void;
  readonly #timers: Timers;
  readonly #due = new Set<Reporter>();
  readonly #held = new Set<Reporter>();
  #replies: Reply[] = [];
  #scheduled = false;
  #cancelHold: (() => void) | undefined;

  constructor(deliver: (replies: Reply[]) => void, timers: Timers) {
    this.#deliver = deliver;
    this.#timers = timers;
  }

  say(reply: Reply): void {
    this.#replies.push(reply);
    this.#schedule();
  }

  /** Sends the reporter's new reports in this turn. */
  send(reporter: Reporter): void {
    this.#release(reporter);
    this.#due.add(reporter);
    this.#schedule();
  }

  /** Sends them with the reporter's next ones, or after a short while. */
  hold(reporter: Reporter): void {
    if (this.#due.has(reporter)) return;
    this.#held.add(reporter);
    this.#cancelHold ??= this.#timers.after(START_DELAY_MS, () => {
      for (const held of this.#held) this.send(held);
    });
  }

  forget(reporter: Reporter): void {
    this.#release(reporter);
    this.#due.delete(reporter);
  }

  #release(reporter: Reporter): void {
    if (!this.#held.delete(reporter) || this.#held.size > 0) return;
    this.#cancelHold?.();
    this.#cancelHold = undefined;
  }

  #schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    queueMicrotask(() => this.#flush());
  }

  #flush(): void {
    const replies = this.#replies;
    this.#replies = [];
    this.#scheduled = false;
    for (const reporter of this.#due) {
      while (reporter.sent < reporter.log.last) {
        const after = Math.max(reporter.sent, reporter.log.acknowledged);
        const reports = reporter.log.batchAfter(after);
        if (reports.length > 0) replies.push({ type: "reports", id: reporter.id, n: after + 1, reports });
        reporter.sent = after + reports.length;
      }
    }
    this.#due.clear();
    if (replies.length > 0) this.#deliver(replies);
  }
}
