import type { Reply, Timers } from "@stepwell/sdk/wire";
import { type ReportLog, START_DELAY_MS } from "./report-log.ts";
import { type Sender, type SendWindows, WINDOW_BYTES } from "./send-windows.ts";

/** Half a window, so that one batch travels while another is stored. */
const BATCH_BYTES = WINDOW_BYTES / 2;
/** An execution with no more than this unstored sends at once, whatever its tenant's other executions have waiting. */
const SMALL_BYTES = 8 * 1024;

/** What the buffer needs of an execution to send its reports. */
export interface ReportSource extends Sender {
  readonly id: string;
  readonly log: ReportLog;
  /** The number of the last report put on this connection. */
  sent: number;
}

/** One connection's unsent replies. All that become ready in one turn leave together. */
export class ReplyBuffer {
  readonly #deliver: (replies: Reply[]) => void;
  readonly #timers: Timers;
  readonly #windows: SendWindows;
  readonly #ready = new Set<ReportSource>();
  readonly #held = new Set<ReportSource>();
  #replies: Reply[] = [];
  #scheduled = false;
  #cancelHold: (() => void) | undefined;

  constructor(deliver: (replies: Reply[]) => void, timers: Timers, windows: SendWindows) {
    this.#deliver = deliver;
    this.#timers = timers;
    this.#windows = windows;
  }

  add(reply: Reply): void {
    this.#replies.push(reply);
    this.#schedule();
  }

  /** Sends the source's new reports in this turn, as far as its window allows. */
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
    this.#windows.forget(source);
  }

  /** Sends the source's next batch, whatever its window. */
  sendBatch(source: ReportSource): ReturnType<Sender["sendBatch"]> {
    const after = Math.max(source.sent, source.log.acknowledged);
    const { reports, bytes } = source.log.batchAfter(after, BATCH_BYTES);
    if (reports.length === 0) return undefined;
    this.add({ type: "reports", id: source.id, n: after + 1, reports });
    source.sent = after + reports.length;
    return { through: source.sent, bytes, hasMore: source.sent < source.log.last };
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
    // Small frames first, so that they are read before the large ones of this turn.
    for (const source of this.#ready) {
      if (source.log.bytes > SMALL_BYTES) continue;
      this.#ready.delete(source);
      this.sendBatch(source);
    }
    for (const source of this.#ready) this.#windows.request(source);
    this.#ready.clear();
    const replies = this.#replies;
    this.#replies = [];
    this.#scheduled = false;
    if (replies.length > 0) this.#deliver(replies);
  }
}
