import { backoffMs, derive, messageOf } from "@stepwell/sdk/wire";
import type { Lease } from "../state.ts";
import type { Decision } from "./decision.ts";

/** How long a runner that has sent reports may be unreachable before its lease expires. */
const LEASE_MS = 10_000;
/** The same for a runner that has sent none, and so has probably begun nothing. */
const UNANSWERED_LEASE_MS = 1_000;

/** A number in [0, 1) derived from the run's seed and `occasion`. A decision has no other source of randomness. */
export function jitter({ origin }: Decision, ...occasion: Array<string | number>): number {
  return Number.parseInt(derive(origin.seed, ...occasion).slice(0, 8), 16) / 2 ** 32;
}

/** A lease with a new epoch, which fences off every earlier lease. After `faults` failed dispatches it backs off. */
export function newLease(decision: Decision, faults = 0, previous?: Lease): Lease {
  const epoch = ++decision.head.epoch;
  const lease: Lease = { epoch, acked: 0, since: decision.now, avoid: previous?.runner, problem: previous?.problem };
  const maxDelayMs = faults > 30 ? 30_000 : 3_000;
  if (faults > 1) postpone(decision, lease, backoffMs({ initialMs: 50, maxDelayMs }, faults));
  return lease;
}

/** Delays a lease by between half of `ms` and `ms`, so that runs that failed together do not retry together. */
export function postpone(decision: Decision, lease: Lease, ms: number): void {
  lease.retryAt = decision.now + Math.round(ms * (0.5 + jitter(decision, lease.epoch) / 2));
  decision.wakeBy(lease.retryAt);
}

/** Notes that the runner did not answer. Returns true if the lease has expired; otherwise schedules a reconnect. */
export function markUnreachable(decision: Decision, lease: Lease, reason: string): boolean {
  lease.lostAt ??= decision.now;
  lease.problem = reason;
  lease.stalled = undefined;
  const lostMs = decision.now - lease.lostAt;
  if (lostMs >= (lease.acked > 0 ? LEASE_MS : UNANSWERED_LEASE_MS)) return true;
  lease.retryAt = decision.now + Math.min(1_000, 50 + Math.round(lostMs / 2));
  decision.wakeBy(lease.retryAt);
  return false;
}

/** Whether the work is placed on a runner, and not known to be waiting in that runner's queue. */
export function isUnderWay(lease: Lease | undefined): boolean {
  return (
    lease?.runner !== undefined && (lease.problem === undefined || lease.lostAt !== undefined || lease.acked === 0)
  );
}

export function markReachable(lease: Lease): void {
  lease.lostAt = undefined;
  lease.problem = undefined;
}

/** The reports of a batch that are not stored yet; none if there is a gap. `first` is the first report's number. */
export function unstoredReports<T>(lease: Lease, first: number, reports: T[]): T[] {
  const stored = lease.acked + 1 - first;
  return stored < 0 ? [] : stored === 0 ? reports : reports.slice(stored);
}

/** An error or a text as a lease's `problem`, which is stored in the head and so must be short. */
export function problemOf(cause: unknown): string {
  return messageOf(cause).slice(0, 1024);
}
