import type { Timers } from "@stepwell/sdk/wire";

/** An execution that needs a permit to run. */
export interface PermitRequest {
  readonly tenant: string;
  /** The most permits its tenant may hold. */
  readonly quota: number;
  onGranted(): void;
}

/** One tenant's permits and requests. */
interface TenantShare {
  quota: number;
  /** The holders of permits, each with the size of its outputs that the server has yet to store, and the sum of those. */
  readonly holding: Map<PermitRequest, number>;
  backlogBytes: number;
  /** Granted within the current pacing interval, and still holding. */
  readonly justGranted: Set<PermitRequest>;
  /** Work that was under way goes before work that has not begun. */
  readonly resuming: Set<PermitRequest>;
  readonly waiting: Set<PermitRequest>;
}

/** The last of the permits are kept for tenants that hold few, as a permit cannot be taken back from a long step. */
const RESERVED_SHARE = 1 / 8;

/**
 * Quick steps cost the server's one thread far more than they cost permits, and each turn of it takes as long as all
 * the messages in it. So while another tenant is active, a tenant with a flood of work may hold only a few permits
 * that were granted in the current interval. Slow executions outlive the interval, and still take every permit in time.
 */
const PACING = { floodSize: 64, grantsPerInterval: 2, intervalMs: 20, activeForMs: 2_000 };

/** A tenant with this much of its steps' and runs' outputs waiting for the server is granted nothing more. */
const BACKLOG_BYTES = 4 * 1024 * 1024;

/** A runner's capacity, as permits that are granted to tenants in turn. */
export class FairScheduler {
  readonly capacity: number;
  readonly #timers: Timers;
  readonly #shares = new Map<string, TenantShare>();
  /** The tenants that have a request waiting, the next to be served first. */
  readonly #rotation = new Set<TenantShare>();
  #held = 0;
  #queued = 0;
  /** The last two tenants to ask without a flood, the latest first, and when they did. */
  #activeTenants: Array<{ tenant: string; at: number }> = [];
  #isPacing = false;
  #isGranting = false;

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

  /** Calls `onGranted` when there is a permit, which may be at once. */
  acquire(request: PermitRequest, resuming: boolean): void {
    const share = this.#shareOf(request);
    // The newest request has the newest quota.
    if (!resuming) share.quota = request.quota;
    (resuming ? share.resuming : share.waiting).add(request);
    if (!isFlood(share))
      this.#activeTenants = [
        { tenant: request.tenant, at: performance.now() },
        ...this.#activeTenantsExcept(request.tenant),
      ];
    this.#queued++;
    this.#rotation.add(share);
    this.#grant();
  }

  /** Takes a permit at once, even past the capacity or the quota. */
  forceAcquire(request: PermitRequest): void {
    this.release(request, false);
    this.#shareOf(request).holding.set(request, 0);
    this.#held++;
  }

  /** Notes how much of a holder's outputs the server has yet to store. */
  setBacklog(request: PermitRequest, bytes: number): void {
    const share = this.#shares.get(request.tenant);
    const before = share?.holding.get(request);
    if (!share || before === undefined) return;
    share.holding.set(request, bytes);
    share.backlogBytes += bytes - before;
    if (bytes < before) this.#grant();
  }

  hasBacklog(tenant: string): boolean {
    return (this.#shares.get(tenant)?.backlogBytes ?? 0) >= BACKLOG_BYTES;
  }

  /** Gives a permit back, or withdraws a request. */
  release(request: PermitRequest, grantNext = true): void {
    const share = this.#shares.get(request.tenant);
    if (!share) return;
    share.justGranted.delete(request);
    share.backlogBytes -= share.holding.get(request) ?? 0;
    if (share.holding.delete(request)) this.#held--;
    else if (share.waiting.delete(request) || share.resuming.delete(request)) this.#queued--;
    if (share.waiting.size + share.resuming.size === 0) {
      this.#rotation.delete(share);
      if (share.holding.size === 0) this.#shares.delete(request.tenant);
    }
    if (grantNext) this.#grant();
  }

  /** The quota that holds a tenant back, or `undefined` if the tenant is under it. */
  quotaReached(tenant: string): number | undefined {
    const share = this.#shares.get(tenant);
    return share && share.holding.size >= share.quota ? share.quota : undefined;
  }

  #shareOf({ tenant, quota }: PermitRequest): TenantShare {
    let share = this.#shares.get(tenant);
    if (!share) {
      share = {
        quota,
        holding: new Map(),
        backlogBytes: 0,
        justGranted: new Set(),
        resuming: new Set(),
        waiting: new Set(),
      };
      this.#shares.set(tenant, share);
    }
    return share;
  }

  #grant(): void {
    if (this.#isGranting) return;
    this.#isGranting = true;
    // A share that is served goes to the back of the set, where this loop meets it again.
    for (const share of this.#rotation) {
      if (this.#held >= this.capacity) break;
      const [request] = share.resuming.size > 0 ? share.resuming : share.waiting;
      if (!request || !this.#mayStart(share, request)) continue;
      if (!share.resuming.delete(request)) share.waiting.delete(request);
      share.holding.set(request, 0);
      if (isFlood(share)) this.#countForPacing(share, request);
      this.#held++;
      this.#queued--;
      this.#rotation.delete(share);
      if (share.waiting.size + share.resuming.size > 0) this.#rotation.add(share);
      request.onGranted();
    }
    this.#isGranting = false;
  }

  #mayStart(share: TenantShare, { tenant }: PermitRequest): boolean {
    const reserved = Math.floor(this.capacity * RESERVED_SHARE);
    if (share.holding.size >= share.quota || share.backlogBytes >= BACKLOG_BYTES) return false;
    if (this.#held >= this.capacity - reserved && share.holding.size >= reserved) return false;
    if (share.justGranted.size < PACING.grantsPerInterval || !isFlood(share)) return true;
    const [other] = this.#activeTenantsExcept(tenant);
    return !other || performance.now() - other.at > PACING.activeForMs;
  }

  #activeTenantsExcept(tenant: string): Array<{ tenant: string; at: number }> {
    return this.#activeTenants.filter((active) => active.tenant !== tenant).slice(0, 1);
  }

  #countForPacing(share: TenantShare, request: PermitRequest): void {
    share.justGranted.add(request);
    if (this.#isPacing) return;
    this.#isPacing = true;
    this.#timers.after(PACING.intervalMs, () => {
      this.#isPacing = false;
      for (const { justGranted } of this.#shares.values()) justGranted.clear();
      this.#grant();
    });
  }
}

function isFlood({ holding, resuming, waiting }: TenantShare): boolean {
  return holding.size + resuming.size + waiting.size > PACING.floodSize;
}
