import type { Clock } from "../../actors/actor.ts";
import type { LoadedActor } from "./loaded-actor.ts";

const IDLE_MS = 10_000;
/** A bound on what the idle actors may hold, in characters. The latest stays whatever its size. */
const MAX_TRAFFIC = 16 * 1024 * 1024;
const EVICTED = new Error("The actor was idle and has left memory");

/** Keeps a bounded number of idle actors in memory for a short time, in case they are called again. */
export class IdleActors {
  readonly #clock: Clock;
  readonly #max: number;
  /** When each actor became idle, oldest first, and its storage's traffic then. */
  readonly #actors = new Map<LoadedActor, { since: number; traffic: number }>();
  #traffic = 0;
  #cancelSweep: (() => void) | undefined;

  constructor(clock: Clock, max: number) {
    this.#clock = clock;
    this.#max = max;
  }

  add(actor: LoadedActor): void {
    const { traffic } = actor.storage;
    this.delete(actor);
    this.#actors.set(actor, { since: this.#clock.now(), traffic });
    this.#traffic += traffic;
    this.#cancelSweep ??= this.#clock.after(IDLE_MS, () => this.#sweep());
  }

  delete(actor: LoadedActor): void {
    this.#traffic -= this.#actors.get(actor)?.traffic ?? 0;
    this.#actors.delete(actor);
  }

  get overfull(): boolean {
    return this.#actors.size > this.#max || (this.#traffic > MAX_TRAFFIC && this.#actors.size > 1);
  }

  /** Call it between turns only, when no actor is part-way through its code. */
  evict(): void {
    const cutoff = this.#clock.now() - IDLE_MS;
    for (const [actor, { since }] of this.#actors) {
      if (!this.overfull && since > cutoff) break;
      actor.drop(EVICTED);
    }
  }

  stop(): void {
    this.#cancelSweep?.();
  }

  #sweep(): void {
    this.evict();
    this.#cancelSweep = this.#actors.size > 0 ? this.#clock.after(IDLE_MS, () => this.#sweep()) : undefined;
  }
}
