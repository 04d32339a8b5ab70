import type { Timers } from "@stepwell/sdk/wire";

/** Something that needs a slot. */
export interface Claim {
  readonly tenant: string;
  /** The most slots its tenant may hold. */
  readonly quota: number;
  granted(): void;
}

interface Share {
  quota: number;
  readonly holding: Set<Claim>;
  /** Granted within the current beat, and still holding. */
  readonly fresh: Set<Claim>;
  /** Work that was under way goes before work that has not begun. */
  readonly resuming: Set<Claim>;
  readonly waiting: Set<Claim>;
}

/** The last of the slots are kept for tenants that hold few, as a slot cannot be taken back from a long step. */
const RESERVED_SHARE = 1 / 8;

/**
 * Quick steps cost the server's one thread far more than they cost slots, and each turn of it takes as long as all
 * the messages in it. So while others are about, a tenant with a flood of work may have only a few executions that
 * began in the current beat. Slow executions outlive the beat, and still fill every slot in time.
 */
const PACE = { floodSize: 64, fresh: 2, beatMs: 20, companyMs: 2_000 };

/** A runner's capacity, handed out to tenants in turn. */
export class Slots {
  readonly capacity: number;
  readonly #timers: Timers;
  readonly #shares = new Map<string, Share>();
  /** The tenants that have a claim waiting, the next to be served first. */
  readonly #turns = new Set<Share>();
  #held = 0;
  #queued = 0;
  /** The last two tenants to ask without a flood, the latest first, and when they did. */
  #askers: Array<{ tenant: string; at: number }> = [];
  #beating = false;
  #granting = false;

  constructor(capacity: number, timers: Timers) {
    this.capacity = capacity;
    this.#timers = timers;
  }

  get held(): number {
    return this.#held;
  }

  get queued(): number {
    return this.#queued;
  }

  /** Calls `granted` when there is a slot, which may be at once. */
  request(claim: Claim, resuming: boolean): void {
    const share = this.#shareOf(claim);
    // The newest claim has the newest quota.
    if (!resuming) share.quota = claim.quota;
    (resuming ? share.resuming : share.waiting).add(claim);
    if (!isFlood(share))
      this.#askers = [{ tenant: claim.tenant, at: performance.now() }, ...this.#askersBut(claim.tenant)];
    this.#queued++;
    this.#turns.add(share);
    this.#grant();
  }

  /** Counts work that has gone ahead without asking. */
  seize(claim: Claim): void {
    this.release(claim, false);
    this.#shareOf(claim).holding.add(claim);
    this.#held++;
  }

  /** Gives a slot back, or withdraws a request. */
  release(claim: Claim, handOn = true): void {
    const share = this.#shares.get(claim.tenant);
    if (!share) return;
    share.fresh.delete(claim);
    if (share.holding.delete(claim)) this.#held--;
    else if (share.waiting.delete(claim) || share.resuming.delete(claim)) this.#queued--;
    if (share.waiting.size + share.resuming.size === 0) {
      this.#turns.delete(share);
      if (share.holding.size === 0) this.#shares.delete(claim.tenant);
    }
    if (handOn) this.#grant();
  }

  /** The quota that holds a tenant back, if it is that and not the runner's capacity. */
  quotaReached(tenant: string): number | undefined {
    const share = this.#shares.get(tenant);
    return share && share.holding.size >= share.quota ? share.quota : undefined;
  }

  #shareOf({ tenant, quota }: Claim): Share {
    let share = this.#shares.get(tenant);
    if (!share) {
      share = { quota, holding: new Set(), fresh: new Set(), resuming: new Set(), waiting: new Set() };
      this.#shares.set(tenant, share);
    }
    return share;
  }

  #grant(): void {
    if (this.#granting) return;
    this.#granting = true;
    // A share that is served goes to the back of the set, where this loop meets it again.
    for (const share of this.#turns) {
      if (this.#held >= this.capacity) break;
      const [claim] = share.resuming.size > 0 ? share.resuming : share.waiting;
      if (!claim || !this.#mayStart(share, claim)) continue;
      if (!share.resuming.delete(claim)) share.waiting.delete(claim);
      share.holding.add(claim);
      if (isFlood(share)) this.#countFresh(share, claim);
      this.#held++;
      this.#queued--;
      this.#turns.delete(share);
      if (share.waiting.size + share.resuming.size > 0) this.#turns.add(share);
      claim.granted();
    }
    this.#granting = false;
  }

  #mayStart(share: Share, { tenant }: Claim): boolean {
    const reserved = Math.floor(this.capacity * RESERVED_SHARE);
    if (share.holding.size >= share.quota) return false;
    if (this.#held >= this.capacity - reserved && share.holding.size >= reserved) return false;
    if (share.fresh.size < PACE.fresh || !isFlood(share)) return true;
    const [company] = this.#askersBut(tenant);
    return !company || performance.now() - company.at > PACE.companyMs;
  }

  #askersBut(tenant: string): Array<{ tenant: string; at: number }> {
    return this.#askers.filter((asker) => asker.tenant !== tenant).slice(0, 1);
  }

  #countFresh(share: Share, claim: Claim): void {
    share.fresh.add(claim);
    if (this.#beating) return;
    this.#beating = true;
    this.#timers.after(PACE.beatMs, () => {
      this.#beating = false;
      for (const { fresh } of this.#shares.values()) fresh.clear();
      this.#grant();
    });
  }
}

function isFlood({ holding, resuming, waiting }: Share): boolean {
  return holding.size + resuming.size + waiting.size > PACE.floodSize;
}
