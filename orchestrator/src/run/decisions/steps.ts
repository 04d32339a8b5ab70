import {
  addressIn,
  type Backoff,
  backoffMs,
  DEFAULT_RETRY,
  type Failure,
  type OperationSpec,
  type Outcome,
  type Report,
} from "@stepwell/sdk/wire";
import { isStep, type OpenStep } from "../state.ts";
import type { Decision } from "./decision.ts";
import { chargeValue, failureOf } from "./failures.ts";
import { jitter, newLease } from "./leases.ts";

type StepSpec = Extract<OperationSpec, { attempt: number }>;
type ResultReport = Extract<Report, { type: "result" }>;
export type CrashReport = Extract<Report, { type: "crashed" }>;

/** How many lost runners make a step run remotely and in isolation, and how many fail it. */
const LOSSES_BEFORE_ISOLATION = 3;
const LOSSES_BEFORE_FAILURE = 10;
const LOSS_BACKOFF: Backoff = { initialMs: 500, maxDelayMs: Number.POSITIVE_INFINITY };

export function startStep(decision: Decision, key: string, spec: StepSpec, lateMs: number | undefined): void {
  const { kind, timeoutMs, retry, compensable, machine, remote } = spec;
  // A step that only names a machine may share that machine's warm process. Any other remote step is isolated.
  const isolate = spec.isolate ?? (remote && machine === undefined);
  const seq = decision.record({ type: "start", key, kind, lateMs, remote });
  const step: OpenStep = { key, kind, seq, attempt: 1, timeoutMs, retry, compensable, machine, remote, isolate };
  if (kind === "step") decision.head.counts.started++;

  const seed = decision.state.seeds.get(key);
  if (seed !== undefined) {
    decision.state.seeds.delete(key);
    settleStep(decision, step, { status: "ok", value: seed });
  } else if (remote && kind === "step" && decision.head.stop) {
    settleStep(decision, step, { status: "cancelled" });
  } else {
    scheduleAttempt(decision, step);
  }
}

/** Stores a step whose attempt is due. A remote step gets its own lease; the execution runs any other step. */
export function scheduleAttempt(decision: Decision, step: OpenStep): void {
  if (step.remote) {
    step.lease = newLease(decision, step.faults, step.lease);
    decision.head.sendsOut = true;
  }
  decision.saveOperation(step);
}

export function recordResult(decision: Decision, step: OpenStep, result: ResultReport): void {
  const { attempt, outcome, advice, durationMs, tookEffect } = result;
  if (attempt !== step.attempt || step.until !== undefined) return;
  decision.head.computeMs += Math.min(durationMs, step.timeoutMs);
  if (outcome.status === "error") {
    if (tookEffect) failStep(decision, step, outcome, true);
    else failAttempt(decision, step, outcome, advice);
    return;
  }
  const refused =
    outcome.status === "ok" && chargeValue(decision, outcome.value, `The output of the step "${addressIn(step.key)}"`);
  if (refused) failStep(decision, step, refused, true);
  else settleStep(decision, step, outcome);
}

/** Ends a step with an error. With `tookEffect` the step returned an unstorable output, and is compensated. */
function failStep(decision: Decision, step: OpenStep, { error, value, sealed }: Failure, tookEffect = false): void {
  withdrawChunks(decision, step);
  const whole =
    value !== undefined && !chargeValue(decision, value, "") && !chargeValue(decision, sealed ?? "", "")
      ? { value, sealed }
      : {};
  settleStep(decision, step, { status: "error", error, ...whole }, tookEffect);
}

export function failAttempt(
  decision: Decision,
  step: OpenStep,
  failure: Failure,
  advice: ResultReport["advice"] = {},
): void {
  if (decision.head.stop && step.kind === "step") {
    settleStep(decision, step, { status: "cancelled" });
    return;
  }
  const policy = step.retry ?? DEFAULT_RETRY;
  const { maxAttempts, maxDelayMs } = policy;
  if (step.attempt >= (advice.maxAttempts ?? maxAttempts)) {
    failStep(decision, step, failure);
    return;
  }
  withdrawChunks(decision, step);
  const { error } = failure;
  // Jitter comes after the cap, or runs that failed together would end up retrying together.
  const delayMs = backoffMs(policy, Math.min(step.attempt, 1_001));
  const jitteredMs =
    delayMs * (delayMs < maxDelayMs ? 1.1 : 1) - 0.2 * delayMs * jitter(decision, step.key, step.attempt);
  step.until = decision.timeAfter(advice.retryAfterMs ?? Math.round(Math.min(maxDelayMs, jitteredMs)));
  step.lease = undefined;
  decision.head.logBytes += JSON.stringify(error).length;
  decision.record({ type: "backoff", key: step.key, attempt: step.attempt, error, until: step.until });
  decision.saveOperation(step);
}

/** Starts the next attempt once the backoff is over. */
export function retryStep(decision: Decision, step: OpenStep): void {
  step.until = undefined;
  step.attempt++;
  decision.record({ type: "attempt", key: step.key, attempt: step.attempt });
  scheduleAttempt(decision, step);
}

export function settleStep(
  decision: Decision,
  step: OpenStep,
  outcome: Outcome,
  tookEffect = outcome.status === "ok",
): void {
  const { counts } = decision.head;
  const compensable = tookEffect && step.compensable === true;
  if (outcome.status === "ok" && step.kind === "step") counts.completed++;
  if (outcome.status !== "ok" && step.kind === "compensation") counts.failedCompensations++;
  if (compensable) counts.compensable++;
  decision.settle(step, outcome, { attempt: step.attempt, compensable: compensable || undefined });
}

/** Withdraws the chunks that the step's current attempt has streamed. The caller saves or settles the step. */
function withdrawChunks(decision: Decision, step: OpenStep): void {
  if (!step.streams) return;
  decision.state.withdrawn.set(step.key, decision.head.seq);
  for (const name of step.streams) decision.note({ type: "reset", name, key: step.key });
  step.streams = undefined;
}

/** The steps that the execution itself is running. */
export function localAttempts(decision: Decision): OpenStep[] {
  return [...decision.state.operations.values()]
    .filter(isStep)
    .filter((step) => !step.remote && step.until === undefined);
}

/** Repeats an interrupted attempt without spending a retry. With `isolate` the step is remote, in its own process. */
export function repeatAttempt(decision: Decision, step: OpenStep, isolate: boolean): void {
  if (decision.head.stop && step.kind === "step") {
    settleStep(decision, step, { status: "cancelled" });
    return;
  }
  withdrawChunks(decision, step);
  step.isolate ||= isolate;
  if (isolate && !step.remote) {
    step.remote = true;
    decision.record({ type: "attempt", key: step.key, attempt: step.attempt, remote: true });
  }
  scheduleAttempt(decision, step);
}

/** Repeats, for free, an attempt that may have killed a process that it shared: in the runner's group, or else alone. */
export function repeatAfterCrash(decision: Decision, step: OpenStep, { shared }: CrashReport): void {
  step.group = shared?.suspects?.includes(step.key) ? undefined : shared?.group;
  repeatAttempt(decision, step, true);
}

/**
 * Handles the loss of the runner that had the step. A step not known to have begun was probably still queued, but may
 * have killed the runner before any report was sent, so it counts a quarter of a loss.
 */
export function loseAttempt(decision: Decision, step: OpenStep, hadBegun: boolean): void {
  step.losses = (step.losses ?? 0) + (hadBegun ? 1 : 0.25);
  if (step.losses >= LOSSES_BEFORE_FAILURE) {
    const message = `The runner went down time after time while the step "${addressIn(step.key)}" ran. Give it a larger machine, or less to do.`;
    failAttempt(decision, step, failureOf("RunnerError", "RUNNER_LOST", message), { maxAttempts: 1 });
    return;
  }
  const isSuspect = step.losses >= LOSSES_BEFORE_ISOLATION;
  if (isSuspect) step.group = undefined;
  repeatAttempt(decision, step, isSuspect);
  if (!isSuspect || !step.lease) return;
  // Long, uneven pauses separate the step that kills runners from the steps beside it, which then have time to finish.
  const pauseMs = backoffMs(LOSS_BACKOFF, step.losses) * (0.25 + 0.75 * jitter(decision, step.lease.epoch));
  step.lease.retryAt = decision.now + Math.round(pauseMs);
  step.lease.problem = "The last ones went down while they had this step.";
  decision.wakeBy(step.lease.retryAt);
}

export function timeoutOf(step: OpenStep): Failure {
  const message = `The step "${addressIn(step.key)}" did not finish within ${step.timeoutMs} ms, and its process was killed.`;
  return failureOf("TimeoutError", "TIMEOUT", message);
}
