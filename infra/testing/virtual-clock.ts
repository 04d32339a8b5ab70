import type { Clock } from "@stepwell/orchestrator";

interface Timer {
  at: number;
  fn(): void;
}

/** A clock that moves only when it is told to. */
export class VirtualClock implements Clock {
  #now: number;
  readonly #timers = new Set<Timer>();

  constructor(now: number) {
    this.#now = now;
  }

  now(): number {
    return this.#now;
  }

  after(ms: number, fn: () => void): () => void {
    const timer = { at: this.#now + Math.max(0, ms), fn };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  }

  /** Moves to the next timer and fires it, unless it is after `limit`. Says whether it did. */
  fireNext(limit: number): boolean {
    let next: Timer | undefined;
    for (const timer of this.#timers) if (timer.at <= limit && (!next || timer.at < next.at)) next = timer;
    if (!next) return false;
    this.#timers.delete(next);
    this.#now = Math.max(this.#now, next.at);
    next.fn();
    return true;
  }

  /** Fires nothing. Timers that it passes are due at once. */
  jumpTo(time: number): void {
    this.#now = Math.max(this.#now, time);
  }
}
