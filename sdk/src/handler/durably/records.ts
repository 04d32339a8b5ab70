import type * as wire from "../../wire/index.ts";
import { hasEnded } from "../../wire/index.ts";

/** Durably's statuses, and ours that each stands for. Its hooks never go back to `pending`, so a wait is `leased`. */
export const STATUSES = {
  pending: ["queued"],
  leased: ["running", "waiting", "stopping"],
  completed: ["completed"],
  failed: ["failed"],
  cancelled: ["cancelled"],
} satisfies Record<string, wire.RunStatus[]>;

export function statusOf({ status }: wire.Run): keyof typeof STATUSES {
  return status === "queued" ? "pending" : hasEnded(status) ? status : "leased";
}

export function isoTime(ms: number | null): string | null {
  return ms === null ? null : new Date(ms).toISOString();
}

export function clientRun(run: wire.Run): object {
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
    createdAt: isoTime(run.createdAt),
    isTerminal: hasEnded(run.status),
    isActive: !hasEnded(run.status),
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
export function about(run: wire.Run): { runId: string; jobName: string; labels: Record<string, string> } {
  return { runId: run.id, jobName: run.workflowId, labels: run.labels };
}
