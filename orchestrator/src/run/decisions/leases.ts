import { backoffMs, derive, messageOf } from "@stepwell/sdk/wire";
import type { Lease } from "../state.ts";
import type { Decision } from "./decision.ts";

/** How long a runner that was working may stay out of reach before its work is given to another. */
const LEASE_MS = 10_000;
/** The same for one that has never answered, and so has probably begun nothing. */
const UNANSWERED_LEASE_MS = 1_000;

/** A number from 0 up to 1 that differs by run and occasion. A decision has no other source of chance. */
export function jitter({ origin }: Decision, ...occasion: Array<string | number>): number {
  return Number.parseInt(derive(origin.seed, ...occasion).slice(0, 8), 16) / 2 ** 32;
}

/** A new claim, which fences off every earlier one. After `faults` failed dispatches it waits before it is placed. */
export function newLease(decision: Decision, faults = 0, previous?: Lease): Lease {
  const epoch = ++decision.head.epoch;
  const lease: Lease = { epoch, acked: 0, since: decision.now, avoid: previous?.runner, problem: previous?.problem };
  const maxDelayMs = faults > 30 ? 30_000 : 3_000;
  if (faults > 1) postpone(decision, lease, backoffMs({ initialMs: 50, maxDelayMs }, faults));
  return lease;
}

/** Holds a lease back for about `ms`. The spread keeps runs that failed together from coming back together. */
export function postpone(decision: Decision, lease: Lease, ms: number): void {
  lease.retryAt = decision.now + Math.round(ms * (0.5 + jitter(decision, lease.epoch) / 2));
  decision.wakeBy(lease.retryAt);
}

/** The runner did not answer. True if the lease has run out; otherwise it is tried again shortly. */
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

/** Placed, and not known to be waiting in the runner's queue. */
export function isUnderWay(lease: Lease | undefined): boolean {
  return (
    lease?.runner !== undefined && (lease.problem === undefined || lease.lostAt !== undefined || lease.acked === 0)
  );
}

export function markReachable(lease: Lease): void {
  lease.lostAt = undefined;
  lease.problem = undefined;
}

/** The reports of a batch that are not stored yet, where `first` numbers the batch's first. None if there is a gap. */
export function unstoredReports<T>(lease: Lease, first: number, reports: T[]): T[] {
  const stored = lease.acked + 1 - first;
  return stored < 0 ? [] : stored === 0 ? reports : reports.slice(stored);
}

/** An error or a text as a lease's `problem`, which is stored in the head and so must be short. */
export function problemOf(cause: unknown): string {
  return messageOf(cause).slice(0, 1024);
}
