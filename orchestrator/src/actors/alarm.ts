import type { ActorContext } from "./actor.ts";

export function earliest(...times: Array<number | undefined>): number | undefined {
  let first: number | undefined;
  for (const time of times) if (time !== undefined && (first === undefined || time < first)) first = time;
  return first;
}

/** An actor's alarm. Skips the writes that would not change it. */
export class Alarm {
  readonly #context: ActorContext;
  /** `undefined` until this instance has set the alarm. */
  #at: number | null | undefined;

  constructor(context: ActorContext) {
    this.#context = context;
  }

  /** Call this when the alarm has fired or storage was emptied. */
  spent(): void {
    this.#at = undefined;
  }

  /** Sets the alarm for `at`, or clears it. */
  set(at: number | undefined): void {
    if (this.#at === (at ?? null)) return;
    this.#at = at ?? null;
    this.#context.setAlarm(this.#at);
  }

  /** Sets the alarm for no later than `at`. An earlier alarm stays, as a needless wake-up is cheaper than a write. */
  by(at: number): void {
    if (typeof this.#at !== "number" || at < this.#at) this.set(at);
  }
}
