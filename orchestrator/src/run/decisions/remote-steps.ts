import { addressIn, type Report } from "@stepwell/sdk/wire";
import { isStep, type Lease, type OpenStep } from "../state.ts";
import { countReplayThrow, loadProblem, postponeReplay, throwProblem } from "./code-faults.ts";
import type { Decision } from "./decision.ts";
import { failureOf } from "./failures.ts";
import { markReachable, markUnreachable, unstoredReports } from "./leases.ts";
import { recordOutput } from "./logs-and-streams.ts";
import type { LeaseUpdate } from "./run-event.ts";
import { failAttempt, loseAttempt, recordResult, repeatAfterCrash, repeatAttempt, timeoutOf } from "./steps.ts";

/** Handles an update on a remote step: a step that runs outside the execution, through `POST /step`. */
export function onRemoteStepUpdate(decision: Decision, key: string, epoch: number, update: LeaseUpdate): void {
  const step = decision.state.operations.get(key);
  if (!isStep(step) || step.lease?.epoch !== epoch) return;
  const { lease } = step;
  decision.saveOperation(step);
  switch (update.type) {
    case "placed":
      lease.runner = update.runner;
      return;
    case "unplaced":
      recordFault(decision, step, lease, update.reason);
      return;
    case "cut":
      if (!markUnreachable(decision, lease, update.reason)) return;
      if (lease.acked > 0) loseAttempt(decision, step, lease.begun === true);
      else recordFault(decision, step, lease, update.reason);
      return;
    case "gone":
      loseAttempt(decision, step, lease.begun === true);
      return;
    case "reports":
      lease.lostAt = undefined;
      for (const report of unstoredReports(lease, update.first, update.reports)) {
        if (decision.state.operations.get(key) !== step || step.lease !== lease) return;
        markReachable(lease);
        lease.acked++;
        recordReport(decision, step, lease, report);
      }
  }
}

function recordReport(decision: Decision, step: OpenStep, lease: Lease, report: Report): void {
  const problem = loadProblem(report);
  if (problem !== undefined) {
    recordFault(decision, step, lease, problem);
    return;
  }
  switch (report.type) {
    case "start":
      lease.begun = true;
      return;
    case "log":
    case "progress":
    case "chunk":
      recordOutput(decision, { ...report, key: step.key, attempt: step.attempt, said: undefined });
      return;
    case "result":
      recordResult(decision, step, { ...report, attempt: step.attempt });
      return;
    case "queued":
      lease.problem = report.reason;
      return;
    case "broken":
      if (report.threw && countReplayThrow(decision, step)) {
        lease.problem = throwProblem(report);
        step.group = undefined;
        repeatAttempt(decision, step, true);
        if (step.lease && step.lease !== lease) postponeReplay(decision, step.lease, step.throws?.count ?? 0);
      } else {
        failAttempt(decision, step, report, { maxAttempts: 1 });
      }
      return;
    case "crashed": {
      if ((!step.isolate || report.shared) && !report.timedOut?.length) {
        repeatAfterCrash(decision, step, report);
        return;
      }
      // The step had the process to itself or timed out, so the crash spends an attempt.
      const message = `The process of the step "${addressIn(step.key)}" died: ${report.reason}`;
      const failure = report.timedOut?.length ? timeoutOf(step) : failureOf("ProcessError", "PROCESS_CRASHED", message);
      failAttempt(decision, step, failure);
      return;
    }
    case "unavailable":
      if (report.moves !== undefined) Object.assign(step, { isolate: true, group: undefined });
      recordFault(decision, step, lease, report.reason);
  }
}

function recordFault(decision: Decision, step: OpenStep, lease: Lease, reason: string): void {
  lease.problem = reason;
  step.faults = (step.faults ?? 0) + 1;
  repeatAttempt(decision, step, false);
}
