import { backgroundTimers, type Timers } from "./timers.ts";

const BEAT_MS = 5_000;
/** Silence is counted in beats, not read from a clock, so that a pause of our own is not blamed on the peer. */
const MISSED_BEATS = 3;

export const SILENCE_MS = BEAT_MS * MISSED_BEATS;

/** Both ends of a connection send an empty line now and then, and give up on a peer that sends nothing. */
export class Heartbeat {
  #missed = 0;
  #cancel: () => void;

  constructor(beat: () => void, silent: () => void, timers: Timers = backgroundTimers) {
    const tick = (): void => {
      if (this.#missed++ >= MISSED_BEATS) {
        silent();
      } else {
        this.#cancel = timers.after(BEAT_MS, tick);
        beat();
      }
    };
    this.#cancel = timers.after(BEAT_MS, tick);
  }

  heard(): void {
    this.#missed = 0;
  }

  stop(): void {
    this.#cancel();
  }
}
