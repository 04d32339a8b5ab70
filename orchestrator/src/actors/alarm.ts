import type { ActorContext } from "./actor.ts";

export function earliest(...times: Array<number | undefined>): number | undefined {
  let first: number | undefined;
  for (const time of times) if (time !== undefined && (first === undefined || time < first)) first = time;
  return first;
}

/** An actor's alarm, written no more often than it must be. */
export class Alarm {
  readonly #context: ActorContext;
  /** `undefined` until this instance has set it. */
  #at: number | null | undefined;

  constructor(context: ActorContext) {
    this.#context = context;
  }

  /** The alarm has fired, or storage was emptied. */
  spent(): void {
    this.#at = undefined;
  }

  /** Makes it ring at `at`, or never. */
  set(at: number | undefined): void {
    if (this.#at === (at ?? null)) return;
    this.#at = at ?? null;
    this.#context.setAlarm(this.#at);
  }

  /** Makes it ring no later than `at`. An earlier one stays: for a busy actor, a wake-up is cheaper than a write. */
  by(at: number): void {
    if (typeof this.#at !== "number" || at < this.#at) this.set(at);
  }
}
