/** How much of a process's large reports may be unstored before the next waits. The last may pass it. */
const WINDOW_BYTES = 8 * 1024 * 1024;
/** A window that stays full for this long may be held by executions whose run actors are away. */
const STUCK_MS = 10_000;

/** What the `ReportGate`s of one process share. It keeps many large outputs at once out of the supervisor's memory. */
export class ProcessCredit {
  /** How many more bytes the gates may hold. */
  holdableBytes: number;
  /** The size of each gate's large reports that are not known to be stored, and their sum. */
  readonly #unstored = new Map<object, number>();
  #unstoredBytes = 0;
  readonly #waiting = new Set<() => void>();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(holdableBytes: number) {
    this.holdableBytes = holdableBytes;
  }

  /** Whether a large report may leave now. If not, `retry` is called when it may, in the order of asking. */
  hasRoom(retry: () => void): boolean {
    if (this.#unstoredBytes < WINDOW_BYTES) return true;
    this.#waiting.add(retry);
    this.#timer ??= setTimeout(() => this.#reopen(), STUCK_MS);
    return false;
  }

  spend(gate: object, bytes: number): void {
    this.#unstored.set(gate, (this.#unstored.get(gate) ?? 0) + bytes);
    this.#unstoredBytes += bytes;
  }

  /** The gate's reports are stored, or it is closed. */
  release(gate: object): void {
    const bytes = this.#unstored.get(gate);
    if (bytes === undefined) return;
    this.#unstored.delete(gate);
    this.#unstoredBytes -= bytes;
    this.#serve();
  }

  #reopen(): void {
    this.#unstored.clear();
    this.#unstoredBytes = 0;
    this.#serve();
  }

  #serve(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    for (const retry of this.#waiting) {
      if (!this.hasRoom(retry)) break;
      this.#waiting.delete(retry);
      retry();
    }
  }
}
