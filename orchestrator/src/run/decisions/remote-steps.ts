import { addressIn, type Report } from "@stepwell/sdk/wire";
import type { Lease, OpenStep } from "../state.ts";
import { countReplayThrow, postponeReplay, throwProblem } from "./code-faults.ts";
import type { Decision } from "./decision.ts";
import { failureOf } from "./failures.ts";
import { recordOutput } from "./logs-and-streams.ts";
import { failAttempt, recordResult, repeatAfterCrash, repeatAttempt, timeoutOf } from "./steps.ts";

/** Records a report of a remote step's execution, which speaks for that step's current attempt and nothing else. */
export function recordStepReport(decision: Decision, step: OpenStep, lease: Lease, report: Report): void {
  switch (report.type) {
    case "start":
      if (report.key === step.key) lease.begun = true;
      return;
    case "log":
    case "progress":
    case "chunk":
      recordOutput(decision, { ...report, key: step.key, attempt: step.attempt, said: undefined });
      return;
    case "result":
      recordResult(decision, step, { ...report, attempt: step.attempt });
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
      recordStepFault(decision, step, lease, report.reason);
  }
}

export function recordStepFault(decision: Decision, step: OpenStep, lease: Lease, reason: string): void {
  lease.problem = reason;
  step.faults = (step.faults ?? 0) + 1;
  repeatAttempt(decision, step, false);
}
