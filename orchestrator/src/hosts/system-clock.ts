import type { Clock } from "../actors/actor.ts";

/** Timers stand still while a machine is suspended and overflow after 24 days, so a long wait checks the date. */
const LONGEST_TIMER_MS = 60_000;

export const systemClock: Clock = {
  now: () => Date.now(),
  after(ms, fn) {
    const due = Date.now() + ms;
    let timer: ReturnType<typeof setTimeout>;
    const wait = (leftMs: number): void => {
      timer =
        leftMs > LONGEST_TIMER_MS
          ? setTimeout(() => wait(due - Date.now()), LONGEST_TIMER_MS)
          : setTimeout(fn, Math.max(0, leftMs));
    };
    wait(ms);
    return () => clearTimeout(timer);
  },
};
