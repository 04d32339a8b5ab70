import type { Clock } from "./actor.ts";

/** The longest that a call is held. A caller that wants longer asks again. */
const LONGEST_MS = 10 * 60_000;

/** Calls that are held open until a condition holds or their time is up. */
export class LongPolls {
  readonly #clock: Clock;
  readonly #checks = new Set<() => void>();
  #released = false;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Resolves once `isReady` holds after a `notify`, or after `waitMs`. */
  until(isReady: () => boolean, waitMs = 0): Promise<void> | undefined {
    if (waitMs <= 0 || isReady()) return undefined;
    return new Promise((resolve) => {
      const finish = (): void => {
        cancel();
        this.#checks.delete(check);
        resolve();
      };
      const check = (): void => {
        if (this.#released || isReady()) finish();
      };
      const cancel = this.#clock.after(Math.min(waitMs, LONGEST_MS), finish);
      this.#checks.add(check);
    });
  }

  notify(): void {
    for (const check of this.#checks) check();
  }

  releaseAll(): void {
    this.#released = true;
    this.notify();
  }
}
