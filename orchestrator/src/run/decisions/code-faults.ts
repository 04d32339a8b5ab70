import {
  type Backoff,
  backoffMs,
  type Failure,
  MOVES_BEFORE_ISOLATION,
  type Report,
  rootCause,
  type Workload,
} from "@stepwell/sdk/wire";
import type { FaultCounts, Lease, RunState } from "../state.ts";
import type { Decision } from "./decision.ts";
import { postpone, problemOf } from "./leases.ts";

// Tenant code can fail outside any step: on import, or in the body during a replay. The same code worked before, so
// the cause is probably a service or a variable, and may pass. Ending the run would leave its steps uncompensated.

export const LOAD_FAILED = "The bundle failed to load. The run waits until it does, or is migrated to another version.";

/** A body that has thrown in every replay for this long has diverged. */
const THROWING_MS = 24 * 3_600_000;
/** Each replay costs a process, so the pauses grow long. */
const REPLAY_BACKOFF: Backoff = { initialMs: 500, maxDelayMs: 300_000 };

/** Why the run must wait, if the report says that its version's code could not be loaded. */
export function loadProblem(report: Report): string | undefined {
  const isLoadError =
    report.type === "broken" && /^(BUNDLE_LOAD_FAILED|WORKFLOW_NOT_FOUND)$/.test(report.error.code ?? "");
  const cause = isLoadError ? describe(report) : report.type === "crashed" && report.loading && report.reason;
  if (!cause) return undefined;
  return problemOf(`${LOAD_FAILED} ${cause}`);
}

export function throwProblem({ error }: Failure): string {
  return problemOf(`The body threw where it did not before, and will be replayed again. ${error.message}`);
}

/** Counts a replay in which the body threw. Returns false once the body has been throwing for too long to retry. */
export function countReplayThrow({ now }: Decision, record: Pick<FaultCounts, "throws">): boolean {
  record.throws = { count: (record.throws?.count ?? 0) + 1, since: record.throws?.since ?? now };
  return now - record.throws.since < THROWING_MS;
}

export function postponeReplay(decision: Decision, lease: Lease, failures: number): void {
  postpone(decision, lease, backoffMs(REPLAY_BACKOFF, failures));
}

/** How to isolate the next execution, because other runs or their shared modules may be causing the faults. */
export function isolationOf({ origin, head }: RunState): Pick<Workload, "isolate" | "group"> {
  const { crashes = 0, moves = 0, throws, group } = head.trouble ?? {};
  if (origin.policy.isolate || moves >= MOVES_BEFORE_ISOLATION || (throws?.count ?? 0) > 1) return { isolate: true };
  return crashes > 0 ? { isolate: true, group } : {};
}

function describe({ error }: Failure): string {
  const cause = rootCause(error);
  return `${error.name}: ${error.message}${cause ? ` (${cause})` : ""}`;
}
