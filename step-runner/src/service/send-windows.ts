import type { Timers } from "@stepwell/sdk/wire";

/** How much one tenant, and so one execution, may have sent and not had acknowledged. The last batch may pass it. */
export const WINDOW_BYTES = 512 * 1024;
/** A window that stays full for this long may be held by executions whose run actors have gone. */
export const STUCK_MS = 1_000;

/** An execution with reports to send. */
export interface Sender {
  readonly tenant: string;
  /** Sends one batch, if there is one, and tells the number of its last report, its size and whether more wait. */
  sendBatch(): { through: number; bytes: number; hasMore: boolean } | undefined;
}

interface Window {
  /** The unacknowledged batches that count against the tenant. */
  readonly counted: Set<Batch>;
  bytes: number;
  readonly waiting: Set<Sender>;
  cancelTimer?: () => void;
}

interface Batch {
  through: number;
  bytes: number;
}

/** Bounds what each tenant has on its way to the server, over all connections. Its executions take turns. */
export class SendWindows {
  readonly #timers: Timers;
  readonly #windows = new Map<string, Window>();
  readonly #unacknowledged = new Map<Sender, Batch[]>();
  /** Senders that have more, and fill a window by themselves. */
  readonly #parked = new Set<Sender>();

  constructor(timers: Timers) {
    this.#timers = timers;
  }

  /** Has the sender send all that it has, as room allows. */
  request(sender: Sender): void {
    let window = this.#windows.get(sender.tenant);
    if (!window) {
      window = { counted: new Set(), bytes: 0, waiting: new Set() };
      this.#windows.set(sender.tenant, window);
    }
    window.waiting.add(sender);
    this.#serve(sender.tenant, window);
  }

  acknowledge(sender: Sender, upTo: number): void {
    const batches = this.#unacknowledged.get(sender);
    if (!batches) return;
    const window = this.#windows.get(sender.tenant);
    for (let [batch] = batches; batch && batch.through <= upTo; [batch] = batches) {
      batches.shift();
      if (!window?.counted.delete(batch)) continue;
      window.bytes -= batch.bytes;
      stopTimer(window);
    }
    if (batches.length === 0) this.#unacknowledged.delete(sender);
    if (this.#parked.delete(sender)) this.request(sender);
    else if (window) this.#serve(sender.tenant, window);
  }

  /** The sender has left its connection, where nothing more will be acknowledged. */
  forget(sender: Sender): void {
    this.#parked.delete(sender);
    this.#windows.get(sender.tenant)?.waiting.delete(sender);
    this.acknowledge(sender, Infinity);
  }

  #serve(tenant: string, window: Window): void {
    // A sender that has more goes to the back of the set, where this loop meets it again.
    for (const sender of window.waiting) {
      if (window.bytes >= WINDOW_BYTES) break;
      window.waiting.delete(sender);
      const batches = this.#unacknowledged.get(sender) ?? [];
      if (batches.reduce((sum, { bytes }) => sum + bytes, 0) >= WINDOW_BYTES) {
        this.#parked.add(sender);
        continue;
      }
      const batch = sender.sendBatch();
      if (!batch) continue;
      batches.push(batch);
      this.#unacknowledged.set(sender, batches);
      window.counted.add(batch);
      window.bytes += batch.bytes;
      if (batch.hasMore) window.waiting.add(sender);
    }
    if (window.waiting.size > 0) {
      window.cancelTimer ??= this.#timers.after(STUCK_MS, () => this.#reopen(tenant, window));
    } else {
      stopTimer(window);
      if (window.counted.size === 0) this.#windows.delete(tenant);
    }
  }

  /** What is under way goes on counting against each execution, but no longer against the tenant. */
  #reopen(tenant: string, window: Window): void {
    window.cancelTimer = undefined;
    window.counted.clear();
    window.bytes = 0;
    this.#serve(tenant, window);
  }
}

function stopTimer(window: Window): void {
  window.cancelTimer?.();
  window.cancelTimer = undefined;
}
