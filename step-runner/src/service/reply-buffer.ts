import type { Reply, Timers } from "@stepwell/sdk/wire";
import { type ReportLog, START_DELAY_MS } from "./report-log.ts";

/** What the buffer needs of an execution to send its reports. */
export interface ReportSource {
  readonly id: string;
  readonly log: ReportLog;
  /** The number of the last report put on this connection. */
  sent: number;
}

/** One connection's unsent replies. All that become ready in one turn leave together. */
export class ReplyBuffer {
  readonly #deliver: (replies: Reply[]) => void;
  readonly #timers: Timers;
  readonly #ready = new Set<ReportSource>();
  readonly #held = new Set<ReportSource>();
  #replies: Reply[] = [];
  #scheduled = false;
  #cancelHold: (() => void) | undefined;

  constructor(deliver: (replies: Reply[]) => void, timers: Timers) {
    this.#deliver = deliver;
    this.#timers = timers;
  }

  add(reply: Reply): void {
    this.#replies.push(reply);
    this.#schedule();
  }

  /** Sends the source's new reports in this turn. */
  send(source: ReportSource): void {
    this.#release(source);
    this.#ready.add(source);
    this.#schedule();
  }

  /** Sends the source's new reports with its next ones, or after a short while. */
  hold(source: ReportSource): void {
    if (this.#ready.has(source)) return;
    this.#held.add(source);
    this.#cancelHold ??= this.#timers.after(START_DELAY_MS, () => {
      for (const held of this.#held) this.send(held);
    });
  }

  forget(source: ReportSource): void {
    this.#release(source);
    this.#ready.delete(source);
  }

  #release(source: ReportSource): void {
    if (!this.#held.delete(source) || this.#held.size > 0) return;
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
    for (const source of this.#ready) {
      while (source.sent < source.log.last) {
        const after = Math.max(source.sent, source.log.acknowledged);
        const reports = source.log.batchAfter(after);
        if (reports.length > 0) replies.push({ type: "reports", id: source.id, n: after + 1, reports });
        source.sent = after + reports.length;
      }
    }
    this.#ready.clear();
    if (replies.length > 0) this.#deliver(replies);
  }
}
