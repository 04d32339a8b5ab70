/** In-memory timers, which tests and the simulation replace with their own. */
export interface Timers {
  /** Calls `fn` once after `ms`, unless the function it returns is called first. */
  after(ms: number, fn: () => void): () => void;
}

export const systemTimers: Timers = {
  after(ms, fn) {
    const timer = setTimeout(fn, ms);
    return () => clearTimeout(timer);
  },
};

/** For housekeeping: on Node these timers do not keep the process alive. */
export const backgroundTimers: Timers = {
  after(ms, fn) {
    const timer = setTimeout(fn, ms);
    // Outside Node a timer is a number, and has no `unref`.
    Object(timer).unref?.();
    return () => clearTimeout(timer);
  },
};
