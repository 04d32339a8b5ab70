/** Steps that were aborted and whose functions have not ended. */
export class AbandonedSteps {
  readonly #graceMs: number;
  readonly #onAbortIgnored: () => void;
  #inGrace = 0;
  #onNoneInGrace: (() => void) | undefined;

  /** `onAbortIgnored` is called for each step that outlasts its grace period. */
  constructor(graceMs: number, onAbortIgnored: () => void) {
    this.#graceMs = graceMs;
    this.#onAbortIgnored = onAbortIgnored;
  }

  add(ended: Promise<void>): void {
    let counted = true;
    const finish = (): void => {
      if (!counted) return;
      counted = false;
      clearTimeout(timer);
      if (--this.#inGrace === 0) this.#onNoneInGrace?.();
    };
    const timer = setTimeout(() => {
      this.#onAbortIgnored();
      finish();
    }, this.#graceMs).unref();
    this.#inGrace++;
    ended.then(finish, finish);
  }

  /** Calls `fn` once every step has ended or outlasted its grace period. */
  whenNoneInGrace(fn: () => void): void {
    if (this.#inGrace === 0) fn();
    else this.#onNoneInGrace = fn;
  }
}
