/** After steps have computed for this long, the next waits for the event loop to come round. */
const SLICE_MS = 50;

/** Begins steps in order. A row of steps that compute keeps neither timers nor the supervisor's frames waiting. */
export class StepGate {
  readonly #nextTurn: (fn: () => void) => void;
  #waiting: Array<() => void> | undefined;
  #spentMs = 0;

  constructor(nextTurn: (fn: () => void) => void) {
    this.#nextTurn = nextTurn;
  }

  pass(begin: () => void): void {
    if (this.#waiting) {
      this.#waiting.push(begin);
      return;
    }
    const startedAt = performance.now();
    begin();
    this.#spentMs += performance.now() - startedAt;
    if (this.#spentMs < SLICE_MS) return;
    this.#waiting = [];
    // Only two turns are sure to have a poll for I/O between them.
    this.#nextTurn(() => this.#nextTurn(() => this.#reopen()));
  }

  #reopen(): void {
    const waiting = this.#waiting ?? [];
    this.#waiting = undefined;
    this.#spentMs = 0;
    for (const begin of waiting) this.pass(begin);
  }
}
