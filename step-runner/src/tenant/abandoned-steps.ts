/** Steps that were aborted and whose functions have not ended. */
export class AbandonedSteps {
  readonly #graceMs: number;
  readonly #onStubborn: () => void;
  #inGrace = 0;
  #whenOver: (() => void) | undefined;

  /** `onStubborn` is called for each that outlasts its grace period. */
  constructor(graceMs: number, onStubborn: () => void) {
    this.#graceMs = graceMs;
    this.#onStubborn = onStubborn;
  }

  add(ended: Promise<void>): void {
    let counted = true;
    const over = (): void => {
      if (!counted) return;
      counted = false;
      clearTimeout(timer);
      if (--this.#inGrace === 0) this.#whenOver?.();
    };
    const timer = setTimeout(() => {
      this.#onStubborn();
      over();
    }, this.#graceMs).unref();
    this.#inGrace++;
    ended.then(over, over);
  }

  /** Calls `fn` once each has ended or has had its time. */
  whenOver(fn: () => void): void {
    if (this.#inGrace === 0) fn();
    else this.#whenOver = fn;
  }
}
