import { limits, overLimit } from "@stepwell/sdk/values";
import type { Outcome, Report } from "@stepwell/sdk/wire";
import { type ExecutionLease, type FaultCounts, type Head, isStep } from "../state.ts";
import { startChild } from "./children.ts";
import { countReplayThrow, postponeReplay, throwProblem } from "./code-faults.ts";
import type { Decision } from "./decision.ts";
import { completeRun, endStopped, failWithoutCompensation, stopRun } from "./ending.ts";
import { chargeValue, failureOf } from "./failures.ts";
import { newLease } from "./leases.ts";
import { recordOutput } from "./logs-and-streams.ts";
import {
  type CrashReport,
  failAttempt,
  localAttempts,
  loseAttempt,
  recordResult,
  repeatAfterCrash,
  repeatAttempt,
  startStep,
  timeoutOf,
} from "./steps.ts";
import { cancelWait, forgetReadMessages, startWait } from "./waits.ts";

/**
 * Crashes outside any step before the run fails or, if it has operations, backs off. Crashes of shared processes may
 * be another run's fault, and count as one in all.
 */
const CRASHES_BEFORE_FAILURE = 4;

/** Takes a lease, or wakes the idle execution, if the journal has grown past what the body has seen. */
export function ensureExecution(decision: Decision): void {
  const { head } = decision;
  if (!head.started || head.ended || !needsBody(head)) return;
  if (head.execution) head.execution.idleUntil = undefined;
  else head.execution = newLease(decision);
}

/** Whether the journal has entries that the body must see. A stopping run needs its body again only to compensate. */
function needsBody({ ends, restedAt, stop }: Head): boolean {
  return ends.journal > restedAt && (!stop || (stop.undoing === true && !stop.broken));
}

/** Records a report of the execution that runs the body. */
export function recordBodyReport(decision: Decision, lease: ExecutionLease, report: Report): void {
  const { head, state } = decision;
  switch (report.type) {
    case "start":
      lease.idleUntil = undefined;
      startOperation(decision, report);
      return;
    case "result": {
      const step = state.operations.get(report.key);
      if (isStep(step) && !step.remote) recordResult(decision, step, report);
      head.trouble = undefined;
      return;
    }
    case "log":
    case "progress":
    case "chunk":
      recordOutput(decision, report);
      return;
    case "input":
      recordInput(decision, report.value);
      return;
    case "cancel":
      if (!head.stop) cancelWait(decision, report.key);
      return;
    case "idle":
      markIdle(decision, lease, report.seen);
      return;
    case "return":
      recordReturn(decision, report.outcome);
      return;
    case "broken":
      if (report.threw && countReplayThrow(decision, faultCountsOf(decision)))
        replayLater(decision, lease, throwProblem(report), head.trouble?.throws?.count ?? 0);
      else failWithoutCompensation(decision, report);
      return;
    case "crashed":
      recordCrash(decision, lease, report);
      return;
    case "unavailable":
      // The runner outlived an execution that had got to work, so earlier losses were not this run's doing.
      if (head.trouble && lease.acked > 1 && localAttempts(decision).length > 0) head.trouble.losses = 0;
      if (report.rebalancing) reopen(decision);
      else if (report.moves === undefined) recordBodyFault(decision, lease, report.reason);
      else moveToFreshProcess(decision, lease, report.reason, report.moves);
  }
}

function startOperation(decision: Decision, { key, spec, lateMs }: Extract<Report, { type: "start" }>): void {
  const { head, state } = decision;
  // A step reports `start` before each attempt, and only the first is recorded.
  if (state.operations.get(key) || !key.startsWith(`${spec.kind}:`)) return;
  // A step that began before the body heard of the stop is running, so it is recorded. No other operation may begin.
  const allowed = head.stop ? (head.stop.undoing ? "compensation" : "step") : undefined;
  if (allowed ? spec.kind !== allowed : spec.kind === "compensation") return;

  if (spec.kind !== "compensation" && ++head.counts.operations > limits.stepsPerRun) {
    const size = overLimit("This run's count of steps and waits", head.counts.operations, limits.stepsPerRun, "long");
    stopRun(decision, "failed", failureOf("RangeError", "too_many_steps", `${size} Split the work among child runs.`));
    return;
  }
  if ("attempt" in spec) startStep(decision, key, spec, lateMs);
  else if (spec.kind === "child") startChild(decision, key, spec, lateMs);
  else startWait(decision, key, spec, lateMs);
}

function recordInput(decision: Decision, parsed: string | undefined): void {
  decision.head.inputChecked = true;
  if (parsed === undefined) return;
  const refused = chargeValue(decision, parsed, "The input");
  decision.origin.parsedInput = parsed;
  decision.rewrite.origin = true;
  decision.record({ type: "input" });
  if (refused) stopRun(decision, "failed", refused);
}

/** Only waits remain. The execution stays open in case a wait ends soon, and for longer if its replay would be long. */
function markIdle(decision: Decision, lease: ExecutionLease, seen: number): void {
  const { head } = decision;
  if (seen !== head.ends.journal) return;
  head.restedAt = seen;
  head.trouble = undefined;
  forgetReadMessages(decision);
  lease.idleUntil = decision.now + Math.min(30_000, 1_000 + 2 * head.counts.operations);
  decision.wakeBy(lease.idleUntil);
}

function recordReturn(decision: Decision, outcome: Outcome): void {
  const { stop: stopping } = decision.head;
  // An error thrown just before the body heard of the stop does not mean that its compensations have finished.
  if (stopping?.undoing && outcome.status === "ok") endStopped(decision);
  else if (stopping) return;
  else if (outcome.status === "ok") completeRun(decision, outcome.value, outcome.sealed);
  else if (outcome.status === "error") stopRun(decision, "failed", outcome);
}

function faultCountsOf({ head }: Decision): FaultCounts {
  head.trouble ??= { faults: 0, losses: 0, crashes: 0 };
  return head.trouble;
}

/** Gives up an execution's lease, and takes a new lease with backoff if the body has work left. */
function replaceLease(decision: Decision, lease: ExecutionLease): void {
  const { head } = decision;
  head.execution = needsBody(head) ? newLease(decision, ++faultCountsOf(decision).faults, lease) : undefined;
}

/** The dispatch failed through no fault of the steps, so their attempts are repeated for free. */
export function recordBodyFault(decision: Decision, lease: ExecutionLease, reason: string): void {
  lease.problem = reason;
  for (const step of localAttempts(decision)) repeatAttempt(decision, step, false);
  replaceLease(decision, lease);
}

/** The runner is spreading its load. That is no fault and no wait, so the new lease has no problem and no backoff. */
function reopen(decision: Decision): void {
  for (const step of localAttempts(decision)) repeatAttempt(decision, step, false);
  decision.head.execution = needsBody(decision.head) ? newLease(decision) : undefined;
}

/** Backs off after the body itself has failed, for the `count`th time, in a way that may pass. */
function replayLater(decision: Decision, lease: ExecutionLease, reason: string, count: number): void {
  recordBodyFault(decision, { ...lease, runner: undefined }, reason);
  const next = decision.head.execution;
  if (!next) return;
  next.stalled = true;
  postponeReplay(decision, next, count);
}

/** The body was starved in a shared process. That is not the runner's fault, so the backoff stays short. */
function moveToFreshProcess(decision: Decision, lease: ExecutionLease, reason: string, moves: number): void {
  const trouble = faultCountsOf(decision);
  Object.assign(trouble, { moves, faults: Math.min(trouble.faults, 3) });
  recordBodyFault(decision, { ...lease, runner: undefined }, reason);
  if (decision.head.execution) decision.head.execution.stalled = true;
}

export function recordBodyLoss(decision: Decision, lease: ExecutionLease): void {
  // A loss counts against the open steps only if this execution had sent a report.
  for (const step of localAttempts(decision)) {
    if (lease.acked > 0) loseAttempt(decision, step, true);
    else repeatAttempt(decision, step, false);
  }
  if (lease.idleUntil === undefined) faultCountsOf(decision).losses++;
  replaceLease(decision, lease);
}

function countBodyCrash(decision: Decision, { shared }: CrashReport): number {
  const trouble = faultCountsOf(decision);
  trouble.group = shared?.group;
  trouble.crashes = shared ? Math.max(1, trouble.crashes) : trouble.crashes + 1;
  return trouble.crashes;
}

function recordCrash(decision: Decision, lease: ExecutionLease, report: CrashReport): void {
  const { reason, timedOut = [] } = report;
  const steps = localAttempts(decision);
  for (const step of steps) {
    if (timedOut.includes(step.key)) failAttempt(decision, step, timeoutOf(step));
    else if (timedOut.length > 0) repeatAttempt(decision, step, false);
    else repeatAfterCrash(decision, step, report);
  }
  const crashes = steps.length === 0 && lease.idleUntil === undefined ? countBodyCrash(decision, report) : 0;
  const message = `The process keeps dying in the workflow's body, outside any step: ${reason}`;
  if (crashes < CRASHES_BEFORE_FAILURE) replaceLease(decision, { ...lease, runner: undefined });
  // A run that has had effects is worth waiting for: more memory, a service that is back, or a migration may save it.
  else if (decision.head.counts.operations > 0) replayLater(decision, lease, message, crashes);
  else failWithoutCompensation(decision, failureOf("ProcessError", "PROCESS_CRASHED", message));
}
