import { type Failure, MOVES_BEFORE_ISOLATION, type Report, rootCause } from "@stepwell/sdk/wire";
import type { Lease, Trouble } from "../state.ts";
import { postpone } from "./leases.ts";
import type { Turn } from "./turn.ts";

// Tenant code can fail outside any step: on import, or in the body during a replay. The same code worked before, so
// the cause is probably a service or a variable, and may pass. Ending the run would leave its steps uncompensated.

/** A body that has thrown in every replay for this long has diverged. */
const THROWING_MS = 24 * 3_600_000;
/** Each try costs a process, so the pauses grow long. */
const LONGEST_PAUSE_MS = 300_000;
const PROBLEM_LENGTH = 1024;

/** Why the run must wait, if the report says that its version's code could not be loaded. */
export function loadProblem(report: Report): string | undefined {
  const isLoadError =
    report.type === "broken" && /^(BUNDLE_LOAD_FAILED|WORKFLOW_NOT_FOUND)$/.test(report.error.code ?? "");
  const cause = isLoadError ? describe(report) : report.type === "crashed" && report.loading && report.reason;
  if (!cause) return undefined;
  return `The bundle failed to load, and will be tried again. ${cause}`.slice(0, PROBLEM_LENGTH);
}

export function throwProblem({ error }: Failure): string {
  return `The body threw where it did not before, and will be replayed again. ${error.message}`.slice(
    0,
    PROBLEM_LENGTH,
  );
}

/** Counts a replay in which the body threw. False once that has gone on for too long. */
export function mayStopThrowing({ now }: Turn, record: Pick<Trouble, "throws">): boolean {
  record.throws = { count: (record.throws?.count ?? 0) + 1, since: record.throws?.since ?? now };
  return now - record.throws.since < THROWING_MS;
}

export function postponeReplay(turn: Turn, lease: Lease, failures: number): void {
  postpone(turn, lease, Math.min(LONGEST_PAUSE_MS, 250 * 2 ** failures));
}

/** Whether other runs, or what they left in the modules they share, may be the cause of the trouble. */
export function needsOwnProcess(trouble: Trouble | undefined): boolean {
  const { crashes = 0, moves = 0, throws } = trouble ?? {};
  return crashes > 0 || moves >= MOVES_BEFORE_ISOLATION || (throws?.count ?? 0) > 1;
}

function describe({ error }: Failure): string {
  const cause = rootCause(error);
  return `${error.name}: ${error.message}${cause ? ` (${cause})` : ""}`;
}
