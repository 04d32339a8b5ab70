/** Not durable. A test or a simulation passes its own. */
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
    // Elsewhere a timer is a number.
    Object(timer).unref?.();
    return () => clearTimeout(timer);
  },
};
