import { limits, overLimit } from "@stepwell/sdk/values";
import type { Outcome, Report } from "@stepwell/sdk/wire";
import { type ExecutionLease, isStep, type Trouble } from "../state.ts";
import { startChild } from "./children.ts";
import { loadProblem, mayStopThrowing, postponeReplay, throwProblem } from "./code-faults.ts";
import { breakRun, complete, endStopped, stop } from "./ending.ts";
import { admitValue, failureOf } from "./failures.ts";
import { cutOff, heardFrom, newLease, unseen } from "./leases.ts";
import { isOutput, recordOutput } from "./output.ts";
import { failAttempt, localAttempts, loseAttempt, recordResult, repeatAttempt, startStep, timeoutOf } from "./steps.ts";
import type { Turn } from "./turn.ts";
import { cancelWait, forgetReadMessages, startWait } from "./waits.ts";

/** What can be learnt about work under a lease. */
export type LeaseNews =
  | { type: "placed"; runner: string }
  | { type: "unplaced"; reason: string }
  /** The runner is out of reach, and may still be working. */
  | { type: "cut"; reason: string }
  /** The runner answers, and does not have the work. */
  | { type: "gone" }
  | { type: "reports"; first: number; reports: Report[] };

/** For a run that has recorded nothing. The first crash may be another run's doing, and later ones happen alone. */
const CRASHES_BEFORE_FAILURE = 4;

/** Opens an execution if the journal has grown past what the body has seen. */
export function ensureExecution(turn: Turn): void {
  const { head } = turn;
  if (!head.started || head.ended || head.ends.journal <= head.restedAt) return;
  // A stopping run needs its body again only to compensate.
  if (head.stop && (!head.stop.undoing || head.stop.broken)) return;
  if (head.execution) head.execution.idleUntil = undefined;
  else head.execution = newLease(turn);
}

export function followExecution(turn: Turn, epoch: number, news: LeaseNews): void {
  const lease = turn.head.execution;
  if (lease?.epoch !== epoch) return;
  switch (news.type) {
    case "placed":
      lease.runner = news.runner;
      return;
    case "unplaced":
      fault(turn, lease, news.reason);
      return;
    case "cut":
      if (lease.idleUntil !== undefined) turn.head.execution = undefined;
      else if (!cutOff(turn, lease, news.reason)) return;
      else if (lease.acked > 0) lose(turn, lease);
      else fault(turn, lease, news.reason);
      return;
    case "gone":
      lose(turn, lease);
      return;
    case "reports":
      if (lease.lostAt !== undefined) heardFrom(lease);
      for (const report of unseen(lease, news.first, news.reports)) {
        if (turn.head.execution !== lease) return;
        // A stalled body may still log from a timer.
        if (!lease.stalled || !isOutput(report)) Object.assign(lease, { problem: undefined, stalled: undefined });
        lease.acked++;
        recordReport(turn, lease, report);
      }
  }
}

function recordReport(turn: Turn, lease: ExecutionLease, report: Report): void {
  const { head, state } = turn;
  const problem = loadProblem(report);
  if (problem !== undefined) {
    fault(turn, lease, problem);
    return;
  }
  switch (report.type) {
    case "start":
      lease.idleUntil = undefined;
      startOperation(turn, report);
      return;
    case "result": {
      const step = state.operations.get(report.key);
      if (isStep(step) && !step.remote) recordResult(turn, step, report);
      head.trouble = undefined;
      return;
    }
    case "log":
    case "progress":
    case "chunk":
      recordOutput(turn, report);
      return;
    case "input":
      recordInput(turn, report.value);
      return;
    case "cancel":
      if (!head.stop) cancelWait(turn, report.key);
      return;
    case "idle":
      rest(turn, lease, report.seen);
      return;
    case "return":
      returned(turn, report.outcome);
      return;
    case "broken":
      if (report.threw && mayStopThrowing(turn, troubleOf(turn)))
        replayLater(turn, lease, throwProblem(report), head.trouble?.throws?.count ?? 0);
      else breakRun(turn, report);
      return;
    case "queued":
      lease.problem = report.reason;
      lease.stalled = report.stalled;
      return;
    case "crashed":
      crashed(turn, lease, report);
      return;
    case "unavailable":
      if (report.moves === undefined) fault(turn, lease, report.reason);
      else move(turn, lease, report.reason, report.moves);
  }
}

function startOperation(turn: Turn, { key, spec, lateMs }: Extract<Report, { type: "start" }>): void {
  const { head, state } = turn;
  // A step reports its start before each attempt, and the journal has it from the first.
  if (state.operations.get(key) || !key.startsWith(`${spec.kind}:`)) return;
  // A step that began before the body heard of the stop is running, and is recorded. Nothing else begins.
  const allowed = head.stop ? (head.stop.undoing ? "compensation" : "step") : undefined;
  if (allowed ? spec.kind !== allowed : spec.kind === "compensation") return;

  if (spec.kind !== "compensation" && ++head.counts.operations > limits.stepsPerRun) {
    const size = overLimit("This run's count of steps and waits", head.counts.operations, limits.stepsPerRun, "long");
    stop(turn, "failed", failureOf("RangeError", "too_many_steps", `${size} Split the work among child runs.`));
    return;
  }
  if ("attempt" in spec) startStep(turn, key, spec, lateMs);
  else if (spec.kind === "child") startChild(turn, key, spec, lateMs);
  else startWait(turn, key, spec, lateMs);
}

function recordInput(turn: Turn, parsed: string | undefined): void {
  turn.head.inputChecked = true;
  if (parsed === undefined) return;
  const refused = admitValue(turn, parsed, "The input");
  turn.origin.parsedInput = parsed;
  turn.rewrite.origin = true;
  turn.record({ type: "input" });
  if (refused) stop(turn, "failed", refused);
}

/** Only waits remain. The execution lingers in case one ends soon: the longer its replay would be, the longer. */
function rest(turn: Turn, lease: ExecutionLease, seen: number): void {
  const { head } = turn;
  if (seen !== head.ends.journal) return;
  head.restedAt = seen;
  head.trouble = undefined;
  forgetReadMessages(turn);
  lease.idleUntil = turn.now + Math.min(30_000, 1_000 + 2 * head.counts.operations);
  turn.wakeBy(lease.idleUntil);
}

function returned(turn: Turn, outcome: Outcome): void {
  const { stop: stopping } = turn.head;
  // A body may throw just before it hears of a stop, and that is not the end of its compensations.
  if (stopping?.undoing && outcome.status === "ok") endStopped(turn);
  else if (stopping) return;
  else if (outcome.status === "ok") complete(turn, outcome.value, outcome.sealed);
  else if (outcome.status === "error") stop(turn, "failed", outcome);
}

function troubleOf({ head }: Turn): Trouble {
  head.trouble ??= { faults: 0, losses: 0, crashes: 0 };
  return head.trouble;
}

/** Gives up an execution. If the body has work left, the next one waits longer after each failure. */
function replace(turn: Turn, lease: ExecutionLease): void {
  const { head } = turn;
  const isWanted =
    head.ends.journal > head.restedAt && (!head.stop || (head.stop.undoing === true && !head.stop.broken));
  head.execution = isWanted ? newLease(turn, ++troubleOf(turn).faults, lease) : undefined;
}

function fault(turn: Turn, lease: ExecutionLease, reason: string): void {
  lease.problem = reason;
  for (const step of localAttempts(turn)) repeatAttempt(turn, step, false);
  replace(turn, lease);
}

/** The body itself failed, for the `count`th time, in a way that may pass. */
function replayLater(turn: Turn, lease: ExecutionLease, reason: string, count: number): void {
  fault(turn, { ...lease, runner: undefined }, reason);
  const next = turn.head.execution;
  if (!next) return;
  next.stalled = true;
  postponeReplay(turn, next, count);
}

/** Its process starved the body. That is no fault of the runner's, so the pause stays short. */
function move(turn: Turn, lease: ExecutionLease, reason: string, moves: number): void {
  const trouble = troubleOf(turn);
  Object.assign(trouble, { moves, faults: Math.min(trouble.faults, 3) });
  fault(turn, { ...lease, runner: undefined }, reason);
  if (turn.head.execution) turn.head.execution.stalled = true;
}

function lose(turn: Turn, lease: ExecutionLease): void {
  // Steps are charged with a loss only by an execution that got as far as reporting them.
  for (const step of localAttempts(turn)) {
    if (lease.acked > 0) loseAttempt(turn, step, true);
    else repeatAttempt(turn, step, false);
  }
  if (lease.idleUntil === undefined) troubleOf(turn).losses++;
  replace(turn, lease);
}

function crashed(
  turn: Turn,
  lease: ExecutionLease,
  { reason, timedOut = [] }: Extract<Report, { type: "crashed" }>,
): void {
  const steps = localAttempts(turn);
  for (const step of steps) {
    if (timedOut.includes(step.key)) failAttempt(turn, step, timeoutOf(step));
    // Any of them may have done it, so each is tried alone. After a timeout the culprit is known.
    else repeatAttempt(turn, step, timedOut.length === 0);
  }
  const crashes = steps.length === 0 && lease.idleUntil === undefined ? ++troubleOf(turn).crashes : 0;
  const message = `The process keeps dying in the workflow's body, outside any step: ${reason}`;
  if (crashes < CRASHES_BEFORE_FAILURE) replace(turn, { ...lease, runner: undefined });
  // A run that has had effects is worth waiting for: more memory, a service that is back, or a migration may save it.
  else if (turn.head.counts.operations > 0) replayLater(turn, lease, message, crashes);
  else breakRun(turn, failureOf("ProcessError", "PROCESS_CRASHED", message));
}
