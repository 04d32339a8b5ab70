import {
  addressIn,
  DEFAULT_RETRY,
  type Failure,
  type OperationSpec,
  type Outcome,
  type Report,
} from "@stepwell/sdk/wire";
import { isStep, type OpenStep } from "../state.ts";
import { admitValue, failureOf } from "./failures.ts";
import { chance, newLease } from "./leases.ts";
import { withdrawChunks } from "./output.ts";
import type { Turn } from "./turn.ts";

type StepSpec = Extract<OperationSpec, { attempt: number }>;
type Result = Extract<Report, { type: "result" }>;

/** After this many lost runners a step goes out alone, and after this many it is failed. */
const LOSSES_BEFORE_ISOLATION = 3;
const LOSSES_BEFORE_FAILURE = 10;

export function startStep(turn: Turn, key: string, spec: StepSpec, lateMs: number | undefined): void {
  const { kind, timeoutMs, retry, compensable, machine, remote } = spec;
  // A step that only names a machine may share that machine's warm process. Any other goes out to be alone.
  const isolate = spec.isolate ?? (remote && machine === undefined);
  const seq = turn.record({ type: "start", key, kind, lateMs, remote });
  const step: OpenStep = { key, kind, seq, attempt: 1, timeoutMs, retry, compensable, machine, remote, isolate };
  if (kind === "step") turn.head.counts.started++;

  const seed = turn.state.seeds.get(key);
  if (seed !== undefined) {
    turn.state.seeds.delete(key);
    settleStep(turn, step, { status: "ok", value: seed });
  } else if (remote && kind === "step" && turn.head.stop) {
    settleStep(turn, step, { status: "cancelled" });
  } else {
    dispatch(turn, step);
  }
}

/** Stores a step whose attempt is due. One that goes out alone gets a lease; the execution runs any other. */
export function dispatch(turn: Turn, step: OpenStep): void {
  if (step.remote) {
    step.lease = newLease(turn, step.faults, step.lease);
    turn.head.sendsOut = true;
  }
  turn.keep(step);
}

export function recordResult(turn: Turn, step: OpenStep, result: Result): void {
  const { attempt, outcome, advice, durationMs, tookEffect } = result;
  if (attempt !== step.attempt || step.until !== undefined) return;
  turn.head.computeMs += Math.min(durationMs, step.timeoutMs);
  if (outcome.status === "error") {
    if (tookEffect) failStep(turn, step, outcome, true);
    else failAttempt(turn, step, outcome, advice);
    return;
  }
  const refused =
    outcome.status === "ok" && admitValue(turn, outcome.value, `The output of the step "${addressIn(step.key)}"`);
  if (refused) failStep(turn, step, refused, true);
  else settleStep(turn, step, outcome);
}

/** Ends a step with an error. One that `tookEffect` returned an output that cannot be stored, and is compensated. */
function failStep(turn: Turn, step: OpenStep, { error, value, sealed }: Failure, tookEffect = false): void {
  withdrawChunks(turn, step);
  const whole =
    value !== undefined && !admitValue(turn, value, "") && !admitValue(turn, sealed ?? "", "") ? { value, sealed } : {};
  settleStep(turn, step, { status: "error", error, ...whole }, tookEffect);
}

export function failAttempt(turn: Turn, step: OpenStep, failure: Failure, advice: Result["advice"] = {}): void {
  if (turn.head.stop && step.kind === "step") {
    settleStep(turn, step, { status: "cancelled" });
    return;
  }
  const { maxAttempts, initialMs, factor, maxDelayMs } = step.retry ?? DEFAULT_RETRY;
  if (step.attempt >= (advice.maxAttempts ?? maxAttempts)) {
    failStep(turn, step, failure);
    return;
  }
  withdrawChunks(turn, step);
  const { error } = failure;
  // Jitter comes after the cap, or runs that failed together would end up retrying together.
  const delayMs = Math.min(maxDelayMs, initialMs * factor ** Math.min(step.attempt - 1, 1_000) || 0);
  const jitteredMs = delayMs * (delayMs < maxDelayMs ? 1.1 : 1) - 0.2 * delayMs * chance(turn, step.key, step.attempt);
  step.until = turn.after(advice.retryAfterMs ?? Math.round(Math.min(maxDelayMs, jitteredMs)));
  step.lease = undefined;
  turn.head.logBytes += JSON.stringify(error).length;
  turn.record({ type: "backoff", key: step.key, attempt: step.attempt, error, until: step.until });
  turn.keep(step);
}

/** The backoff is over. */
export function retryStep(turn: Turn, step: OpenStep): void {
  step.until = undefined;
  step.attempt++;
  turn.record({ type: "attempt", key: step.key, attempt: step.attempt });
  dispatch(turn, step);
}

export function settleStep(turn: Turn, step: OpenStep, outcome: Outcome, tookEffect = outcome.status === "ok"): void {
  const { counts } = turn.head;
  const compensable = tookEffect && step.compensable === true;
  if (outcome.status === "ok" && step.kind === "step") counts.completed++;
  if (outcome.status !== "ok" && step.kind === "compensation") counts.failedCompensations++;
  if (compensable) counts.compensable++;
  turn.settle(step, outcome, { attempt: step.attempt, compensable: compensable || undefined });
}

/** The steps that the execution itself is running. */
export function localAttempts(turn: Turn): OpenStep[] {
  return [...turn.state.operations.values()].filter(isStep).filter((step) => !step.remote && step.until === undefined);
}

/** An attempt was cut short through no known fault of its own. It runs again, `alone` if need be, and spends nothing. */
export function repeatAttempt(turn: Turn, step: OpenStep, alone: boolean): void {
  if (turn.head.stop && step.kind === "step") {
    settleStep(turn, step, { status: "cancelled" });
    return;
  }
  withdrawChunks(turn, step);
  step.isolate ||= alone;
  if (alone && !step.remote) {
    step.remote = true;
    turn.record({ type: "attempt", key: step.key, attempt: step.attempt, remote: true });
  }
  dispatch(turn, step);
}

/**
 * The whole runner went down with the step. One that was not known to have begun was probably still in the runner's
 * queue, but may have killed it before a word got out, so it takes a small share of the blame.
 */
export function loseAttempt(turn: Turn, step: OpenStep, hadBegun: boolean): void {
  step.losses = (step.losses ?? 0) + (hadBegun ? 1 : 0.25);
  if (step.losses >= LOSSES_BEFORE_FAILURE) {
    const message = `The runner went down time after time while the step "${addressIn(step.key)}" ran. Give it a larger machine, or less to do.`;
    failAttempt(turn, step, failureOf("RunnerError", "RUNNER_LOST", message), { maxAttempts: 1 });
    return;
  }
  const isSuspect = step.losses >= LOSSES_BEFORE_ISOLATION;
  repeatAttempt(turn, step, isSuspect);
  if (!isSuspect || !step.lease) return;
  // Long, uneven pauses part a guilty step from those that only ran beside it, and give them time to finish.
  const pauseMs = 250 * 2 ** step.losses * (0.25 + 0.75 * chance(turn, step.lease.epoch));
  step.lease.retryAt = turn.now + Math.round(pauseMs);
  step.lease.problem = "The last ones went down while they had this step.";
  turn.wakeBy(step.lease.retryAt);
}

export function timeoutOf(step: OpenStep): Failure {
  const message = `The step "${addressIn(step.key)}" did not finish within ${step.timeoutMs} ms, and its process was killed.`;
  return failureOf("TimeoutError", "TIMEOUT", message);
}
