import type { Report } from "@stepwell/sdk/wire";
import { type ExecutionLease, isStep, type OpenStep } from "../state.ts";
import { loadProblem } from "./code-faults.ts";
import type { Decision } from "./decision.ts";
import { recordBodyFault, recordBodyLoss, recordBodyReport } from "./executions.ts";
import { markReachable, markUnreachable, unstoredReports } from "./leases.ts";
import { isOutput } from "./logs-and-streams.ts";
import { recordStepFault, recordStepReport } from "./remote-steps.ts";
import type { LeaseUpdate } from "./run-event.ts";
import { loseAttempt } from "./steps.ts";

/**
 * Handles an update on the body's execution or, with `key`, on a remote step's. An update under another epoch is fenced
 * off. Below, `step` is absent for the body's execution.
 */
export function onLeaseUpdate(decision: Decision, epoch: number, update: LeaseUpdate, key?: string): void {
  const lease = leaseOf(decision, key);
  if (lease?.epoch !== epoch) return;
  const step = key === undefined ? undefined : stepAt(decision, key);
  if (step) decision.saveOperation(step);
  switch (update.type) {
    case "placed":
      lease.runner = update.runner;
      return;
    case "unplaced":
      recordFault(decision, step, lease, update.reason);
      return;
    case "cut":
      if (lease.idleUntil !== undefined) decision.head.execution = undefined;
      else if (!markUnreachable(decision, lease, update.reason)) return;
      else if (lease.acked > 0) recordLoss(decision, step, lease);
      else recordFault(decision, step, lease, update.reason);
      return;
    case "gone":
      recordLoss(decision, step, lease);
      return;
    case "reports":
      if (lease.lostAt !== undefined) markReachable(lease);
      for (const report of unstoredReports(lease, update.first, update.reports)) {
        if (leaseOf(decision, key) !== lease) return;
        // A stalled body may still log from a timer.
        if (!lease.stalled || !isOutput(report)) Object.assign(lease, { problem: undefined, stalled: undefined });
        lease.acked++;
        recordReport(decision, step, lease, report);
      }
  }
}

function stepAt({ state }: Decision, key: string): OpenStep | undefined {
  const operation = state.operations.get(key);
  return isStep(operation) ? operation : undefined;
}

function leaseOf(decision: Decision, key: string | undefined): ExecutionLease | undefined {
  return key === undefined ? decision.head.execution : stepAt(decision, key)?.lease;
}

function recordReport(decision: Decision, step: OpenStep | undefined, lease: ExecutionLease, report: Report): void {
  const problem = loadProblem(report);
  if (problem !== undefined) recordFault(decision, step, lease, problem);
  else if (report.type === "queued") Object.assign(lease, { problem: report.reason, stalled: report.stalled });
  else if (step) recordStepReport(decision, step, lease, report);
  else recordBodyReport(decision, lease, report);
}

function recordFault(decision: Decision, step: OpenStep | undefined, lease: ExecutionLease, reason: string): void {
  if (step) recordStepFault(decision, step, lease, reason);
  else recordBodyFault(decision, lease, reason);
}

function recordLoss(decision: Decision, step: OpenStep | undefined, lease: ExecutionLease): void {
  if (step) loseAttempt(decision, step, lease.begun === true);
  else recordBodyLoss(decision, lease);
}
