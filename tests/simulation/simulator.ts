import { setImmediate as drainPromises } from "node:timers/promises";

type Scheduled = { at: number; fn: (() => void) | undefined };

/** The only clock, scheduler and source of chance in a simulation, so that a seed gives the same run every time. */
export class Simulator {
  time = Date.UTC(2027, 0, 1);
  /** While false, no fault is injected, so that retries succeed and runs can finish. */
  faulty = true;
  faults = 0;
  readonly violations: string[] = [];
  /** Latest first. */
  readonly #queue: Scheduled[] = [];
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed, 0x9e3779b1) ^ 0x5bd1e995 || 1;
    for (let i = 0; i < 8; i++) this.random();
  }

  now = () => this.time;

  /** xorshift32 */
  random() {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) / 2 ** 32;
  }

  upTo(most: number) {
    return Math.floor(this.random() * (most + 1));
  }

  /** Whether a fault of this likelihood happens now. */
  injectsFault(likelihood: number) {
    const struck = this.faulty && this.random() < likelihood;
    if (struck) this.faults++;
    return struck;
  }

  /** Mostly short, sometimes long enough for later messages to overtake. */
  latency() {
    return this.injectsFault(0.02) ? this.upTo(3_000) : this.upTo(10);
  }

  after = (ms: number, fn: () => void) => {
    const entry: Scheduled = { at: this.time + Math.max(0, ms), fn };
    this.#queue.splice(this.#queue.findLastIndex(({ at }) => at > entry.at) + 1, 0, entry);
    return () => {
      entry.fn = undefined;
    };
  };

  pause(ms: number) {
    return new Promise<void>((resolve) => this.after(ms, resolve));
  }

  check(holds: boolean, violation: () => string) {
    if (!holds) this.violations.push(violation());
  }

  /** Runs the scheduled callbacks, one at a time, until `isDone`, a violation, or `ms` from now. */
  async run(ms: number, isDone = () => false) {
    const end = this.time + ms;
    await drainPromises();
    while (!isDone() && this.violations.length === 0 && (this.#queue.at(-1)?.at ?? Number.POSITIVE_INFINITY) <= end) {
      const { at, fn } = this.#queue.pop()!;
      if (!fn) continue;
      this.time = at;
      fn();
      await drainPromises();
    }
  }

  /** Replaces the global clock, timers and random bytes, which the executor and the id generators use. */
  install() {
    Date.now = this.now;
    performance.now = this.now;
    Object.assign(globalThis, {
      setTimeout: (fn: () => void, ms = 0) => this.after(ms, fn),
      clearTimeout: (cancel?: () => void) => cancel?.(),
    });
    crypto.getRandomValues = (bytes: any) => bytes.map(() => this.upTo(255));
  }
}
