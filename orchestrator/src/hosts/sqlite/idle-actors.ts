import type { Clock } from "../../actors/actor.ts";
import type { LoadedActor } from "./loaded-actor.ts";

const IDLE_MS = 10_000;
const EVICTED = new Error("The actor was idle and has left memory");

/** Keeps a bounded number of idle actors in memory for a short time, in case they are called again. */
export class IdleActors {
  readonly #clock: Clock;
  readonly #max: number;
  /** When each actor became idle, oldest first. */
  readonly #since = new Map<LoadedActor, number>();
  #cancelSweep: (() => void) | undefined;

  constructor(clock: Clock, max: number) {
    this.#clock = clock;
    this.#max = max;
  }

  add(actor: LoadedActor): void {
    this.#since.set(actor, this.#clock.now());
    this.#cancelSweep ??= this.#clock.after(IDLE_MS, () => this.#sweep());
  }

  delete(actor: LoadedActor): void {
    this.#since.delete(actor);
  }

  get overfull(): boolean {
    return this.#since.size > this.#max;
  }

  /** Call it between turns only, when no actor is part-way through its code. */
  evict(): void {
    const cutoff = this.#clock.now() - IDLE_MS;
    for (const [actor, since] of this.#since) {
      if (!this.overfull && since > cutoff) break;
      actor.drop(EVICTED);
    }
  }

  stop(): void {
    this.#cancelSweep?.();
  }

  #sweep(): void {
    this.evict();
    this.#cancelSweep = this.#since.size > 0 ? this.#clock.after(IDLE_MS, () => this.#sweep()) : undefined;
  }
}
