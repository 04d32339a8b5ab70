import { addressIn, type Report } from "@stepwell/sdk/wire";
import { isStep, type Lease, type OpenStep } from "../state.ts";
import { loadProblem, mayStopThrowing, postponeReplay, throwProblem } from "./code-faults.ts";
import type { LeaseNews } from "./executions.ts";
import { failureOf } from "./failures.ts";
import { cutOff, heardFrom, unseen } from "./leases.ts";
import { recordOutput } from "./output.ts";
import { failAttempt, loseAttempt, recordResult, repeatAttempt, timeoutOf } from "./steps.ts";
import type { Turn } from "./turn.ts";

/** News of a step that went out alone, through `POST /step`. */
export function followStep(turn: Turn, key: string, epoch: number, news: LeaseNews): void {
  const step = turn.state.operations.get(key);
  if (!isStep(step) || step.lease?.epoch !== epoch) return;
  const { lease } = step;
  turn.keep(step);
  switch (news.type) {
    case "placed":
      lease.runner = news.runner;
      return;
    case "unplaced":
      fault(turn, step, lease, news.reason);
      return;
    case "cut":
      if (!cutOff(turn, lease, news.reason)) return;
      if (lease.acked > 0) loseAttempt(turn, step, lease.begun === true);
      else fault(turn, step, lease, news.reason);
      return;
    case "gone":
      loseAttempt(turn, step, lease.begun === true);
      return;
    case "reports":
      lease.lostAt = undefined;
      for (const report of unseen(lease, news.first, news.reports)) {
        if (turn.state.operations.get(key) !== step || step.lease !== lease) return;
        heardFrom(lease);
        lease.acked++;
        recordReport(turn, step, lease, report);
      }
  }
}

function recordReport(turn: Turn, step: OpenStep, lease: Lease, report: Report): void {
  const problem = loadProblem(report);
  if (problem !== undefined) {
    fault(turn, step, lease, problem);
    return;
  }
  switch (report.type) {
    case "start":
      lease.begun = true;
      return;
    case "log":
    case "progress":
    case "chunk":
      recordOutput(turn, { ...report, key: step.key, attempt: step.attempt, said: undefined });
      return;
    case "result":
      recordResult(turn, step, { ...report, attempt: step.attempt });
      return;
    case "queued":
      lease.problem = report.reason;
      return;
    case "broken":
      if (report.threw && mayStopThrowing(turn, step)) {
        lease.problem = throwProblem(report);
        repeatAttempt(turn, step, true);
        if (step.lease && step.lease !== lease) postponeReplay(turn, step.lease, step.throws?.count ?? 0);
      } else {
        failAttempt(turn, step, report, { maxAttempts: 1 });
      }
      return;
    case "crashed": {
      if (!step.isolate && !report.timedOut?.length) {
        repeatAttempt(turn, step, true);
        return;
      }
      // It had the process to itself, so this time the attempt is spent.
      const message = `The process of the step "${addressIn(step.key)}" died: ${report.reason}`;
      failAttempt(
        turn,
        step,
        report.timedOut?.length ? timeoutOf(step) : failureOf("ProcessError", "PROCESS_CRASHED", message),
      );
      return;
    }
    case "unavailable":
      step.isolate ||= report.moves !== undefined;
      fault(turn, step, lease, report.reason);
  }
}

function fault(turn: Turn, step: OpenStep, lease: Lease, reason: string): void {
  lease.problem = reason;
  step.faults = (step.faults ?? 0) + 1;
  repeatAttempt(turn, step, false);
}
