import { backgroundTimers, type Timers } from "./timers.ts";

/** The sending half of a WebSocket. No method throws, whatever state the socket is in. */
export interface Socket {
  send(text: string): void;
  /** As `send`, and calls `sent` later, once the system has taken the text. Absent where a runtime does not tell. */
  sendPaced?(text: string, sent: () => void): void;
  close(): void;
}

/** The receiving half of a WebSocket. Calls after `closed` are ignored. */
export interface SocketListener {
  message(text: string): void;
  closed(reason: string): void;
}

const BEAT_MS = 5_000;
/** Silence is counted in beats, not by a clock, so that a pause of this process is not blamed on the peer. */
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
