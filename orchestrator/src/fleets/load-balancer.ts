import { type Backoff, backoffMs, messageOf, type RunnerStatus } from "@stepwell/sdk/wire";
import { LRUCache } from "lru-cache";
import { askStatus } from "./ask-status.ts";
import type { RunnerAddress } from "./transport.ts";

const STATUS_TIMEOUT_MS = 3_000;
const STATUS_FRESH_MS = 1_000;
const DOWN_BACKOFF: Backoff = { initialMs: 500, maxDelayMs: 15_000 };
/** If two containers fail to start, a quota probably stops the rest too, and each try takes seconds. */
const MAX_FAILED_STARTS = 2;
/** Runners come and go with tenants and fleets. Forgetting one costs a status request. */
const MAX_KNOWN = 10_000;

/** A runner with an id that is unique across fleets. */
export interface FleetMember extends RunnerAddress {
  id: string;
}

interface KnownRunner {
  /** Absent while the runner is down. */
  status?: RunnerStatus;
  error?: string;
  failures: number;
  /** The runner is not asked for its status again before this time. */
  freshUntil: number;
  /** How many placements the runner has had since it gave its status. */
  placed: number;
  asking?: Promise<void>;
}

/** Chooses among a fleet's runners by their cached status. */
export class LoadBalancer {
  // `max` would allocate every entry at once, and each Durable Object has a balancer of its own.
  readonly #known = new LRUCache<string, KnownRunner>({
    maxSize: MAX_KNOWN,
    sizeCalculation: () => 1,
    memoMethod: () => ({ failures: 0, freshUntil: 0, placed: 0 }),
  });
  readonly #shareRequests: boolean;

  /** `shareRequests` is false in a Worker, where one request must not await another's fetch. */
  constructor(shareRequests: boolean) {
    this.#shareRequests = shareRequests;
  }

  /** Marks the runner as down, for longer after each failure. */
  failed(id: string, error: string): void {
    const known = this.#known.memo(id);
    if (!known.status && known.freshUntil > Date.now()) return;
    known.status = undefined;
    known.error = error;
    known.freshUntil = Date.now() + backoffMs(DOWN_BACKOFF, ++known.failures);
  }

  /**
   * Picks the first runner that is under half full, trying warm runners first; otherwise the least loaded, where the
   * work queues. Runners are asked one by one, so a container that is not needed stays asleep. Throws if none is
   * usable.
   */
  async choose(pool: readonly FleetMember[], version: string, avoid: string | undefined): Promise<FleetMember> {
    const rank = ({ id }: FleetMember): number =>
      id === avoid ? 2 : this.#known.get(id)?.status?.warm.includes(version) ? 0 : 1;
    let best: { member: FleetMember; known: KnownRunner; load: number } | undefined;
    let why = "";
    let failedStarts = 0;
    for (const member of pool.toSorted((a, b) => rank(a) - rank(b))) {
      if (best && member.id === avoid) break;
      const known = await this.#refreshed(member);
      const { status } = known;
      const unusable = status ? whyUnusable(status, version) : known.error;
      why ||= unusable ?? "";
      if (!status && member.startMs !== undefined && ++failedStarts >= MAX_FAILED_STARTS) break;
      if (!status || unusable) continue;
      const load = (status.executing + status.queued + known.placed) / Math.max(1, status.capacity);
      if (!best || load < best.load) best = { member, known, load };
      if (load < 0.5) break;
    }
    if (!best) throw new Error(why);
    best.known.placed++;
    return best.member;
  }

  async #refreshed(member: FleetMember): Promise<KnownRunner> {
    const known = this.#known.memo(member.id);
    if (known.freshUntil > Date.now()) return known;
    if (!known.asking || !this.#shareRequests) known.asking = this.#ask(member, known);
    await known.asking;
    return known;
  }

  async #ask(member: FleetMember, known: KnownRunner): Promise<void> {
    try {
      known.status = await askStatus(member, member.startMs ?? STATUS_TIMEOUT_MS);
      known.failures = known.placed = 0;
      known.freshUntil = Date.now() + STATUS_FRESH_MS;
    } catch (error) {
      this.failed(member.id, messageOf(error));
    } finally {
      known.asking = undefined;
    }
  }
}

function whyUnusable({ draining, version: fixed }: RunnerStatus, version: string): string | undefined {
  if (draining) return "It is shutting down.";
  if (fixed !== undefined && fixed !== version)
    return `It has version ${fixed} built in, and the run needs ${version}.`;
  return undefined;
}
