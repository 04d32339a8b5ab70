import type * as wire from "../../protocol/wire/index.ts";
import { hasEnded } from "../../protocol/wire/index.ts";
import type { DurablyRun, DurablyStatus } from "./auth.ts";

/** Stepwell's statuses by Durably's. Durably's hooks never return to `pending`, so a waiting run is `leased`. */
export const STATUSES = {
  pending: ["queued"],
  leased: ["running", "waiting", "stopping"],
  completed: ["completed"],
  failed: ["failed"],
  cancelled: ["cancelled"],
} satisfies Record<DurablyStatus, wire.RunStatus[]>;

export function statusOf({ status }: Pick<wire.Run, "status">): DurablyStatus {
  return status === "queued" ? "pending" : hasEnded(status) ? status : "leased";
}

export function isoTime(ms: number | null): string | null {
  return ms === null ? null : new Date(ms).toISOString();
}

/** The length of Durably's default lease. Stepwell's leases have no expiry to report. */
const LEASE_MS = 30_000;

export function leaseFrom(at: number): Pick<DurablyRun, "leaseOwner" | "leaseExpiresAt"> {
  return { leaseOwner: "stepwell", leaseExpiresAt: isoTime(at + LEASE_MS) };
}

/** The run that a caller is sent. */
export function clientRun(run: wire.Run): object {
  return { ...publicFields(run), isTerminal: hasEnded(run.status), isActive: !hasEnded(run.status) };
}

/** The run that `onRunAccess` is given. */
export function durablyRun(run: wire.Run): DurablyRun {
  return {
    ...publicFields(run),
    idempotencyKey: null,
    concurrencyKey: run.concurrencyKey ?? null,
    ...(statusOf(run) === "leased" ? leaseFrom(Date.now()) : { leaseOwner: null, leaseExpiresAt: null }),
    leaseGeneration: run.startedAt === null ? 0 : 1,
    updatedAt: new Date(run.completedAt ?? run.startedAt ?? run.createdAt).toISOString(),
  };
}

function publicFields(run: wire.Run): Omit<DurablyRun, `${string}Key` | `lease${string}` | "updatedAt"> {
  return {
    id: run.id,
    jobName: run.workflowId,
    input: run.input ?? null,
    status: statusOf(run),
    currentStepIndex: run.steps.completed,
    completedStepCount: run.steps.completed,
    progress: run.progress,
    output: run.output ?? null,
    error: run.status === "failed" ? (run.error?.message ?? "") : null,
    labels: run.labels,
    startedAt: isoTime(run.startedAt),
    completedAt: isoTime(run.completedAt),
    createdAt: new Date(run.createdAt).toISOString(),
  };
}

export function stepRecord(runId: string, step: wire.Step, index: number): object {
  return {
    id: `${runId}:${index}`,
    runId,
    name: step.name,
    index,
    status: step.status,
    output: step.output ?? null,
    error: step.error?.message ?? null,
    startedAt: isoTime(step.startedAt),
    completedAt: isoTime(step.completedAt),
  };
}

export interface DurablyEvent {
  type: string;
  [field: string]: unknown;
}

/** The fields that every event has. */
export function eventFields(run: wire.Run): { runId: string; jobName: string; labels: Record<string, string> } {
  return { runId: run.id, jobName: run.workflowId, labels: run.labels };
}
