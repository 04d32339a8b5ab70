import type { Clock } from "../../actors/actor.ts";

/** A tenant's pause, as a multiple of the time that its large writes took. Reading and deciding them took as long again. */
const PAUSE_FACTOR = 3;
const MAX_PAUSE_MS = 500;
/** A tenant counts as active for this long after it has written. */
const ACTIVE_MS = 1_000;

/**
 * Spaces out a tenant's large writes while another tenant is active. A run makes one commit after another, and each
 * would otherwise wait behind a large one. The pause reaches the tenant's code as a late acknowledgement.
 */
export class WritePacing {
  readonly #clock: Clock;
  readonly #pauseEnded: () => void;
  /** The tenants that pause, each with the function that cancels its timer. */
  readonly #paused = new Map<string, () => void>();
  /** The last tenant to write, and the last before it. */
  #latest = { tenant: "", at: -Infinity };
  #previous = this.#latest;

  constructor(clock: Clock, pauseEnded: () => void) {
    this.#clock = clock;
    this.#pauseEnded = pauseEnded;
  }

  isPaused(tenant: string): boolean {
    return this.#paused.has(tenant);
  }

  wrote(tenant: string, at: number): void {
    if (tenant !== this.#latest.tenant) this.#previous = this.#latest;
    this.#latest = { tenant, at };
  }

  /** The tenant's large writes have had the disk from `since` until now. */
  charge(tenant: string, since: number): void {
    const now = this.#clock.now();
    const other = tenant === this.#latest.tenant ? this.#previous : this.#latest;
    if (now <= since || now - other.at > ACTIVE_MS) return;
    this.#paused.get(tenant)?.();
    const cancel = this.#clock.after(Math.min(PAUSE_FACTOR * (now - since), MAX_PAUSE_MS), () => {
      this.#paused.delete(tenant);
      this.#pauseEnded();
    });
    this.#paused.set(tenant, cancel);
  }

  stop(): void {
    for (const cancel of this.#paused.values()) cancel();
  }
}
