import type { Packed } from "@stepwell/sdk/values";
import type { Failure, Outcome } from "@stepwell/sdk/wire";
import { runAddress } from "../../contracts/actor-addresses.ts";
import { type OutgoingCall, outgoingCall } from "../../contracts/actor-calls.ts";
import { isStep, isWait, type Origin, type Result, type Stop } from "../state.ts";
import { cancelChild } from "./children.ts";
import type { Decision } from "./decision.ts";
import { cancellation, chargeValue } from "./failures.ts";
import { isUnderWay } from "./leases.ts";
import { settleStep } from "./steps.ts";
import { forgetReadMessages, unsubscribe } from "./waits.ts";

/** How long steps in flight may take to finish once the run stops. */
const GRACE_MS = 10_000;

export function completeRun(decision: Decision, output: Packed, sealed?: string): void {
  const refused = chargeValue(decision, output, "The run's output");
  if (refused) stopRun(decision, "failed", refused);
  else endRun(decision, "completed", { output, sealed });
}

/** Begins to fail or cancel the run. The first cause stands. */
export function stopRun(
  decision: Decision,
  status: Stop["status"],
  { error, value, sealed }: Failure,
  supersededBy?: string,
): void {
  const { head, state } = decision;
  if (head.stop || head.ended) return;
  // An execution at work may have a step in flight that is not recorded yet. An idle or unplaced execution has none.
  const isWorking = isUnderWay(head.execution) && head.execution?.idleUntil === undefined;
  head.stop = { status, supersededBy, graceUntil: decision.now + GRACE_MS };
  state.result = { error, value, sealed };
  decision.rewrite.result = true;
  if (!head.started) return;

  decision.record({ type: "stop" });
  decision.wakeBy(head.stop.graceUntil);
  if (!isWorking) head.execution = undefined;
  for (const operation of [...state.operations.values()]) {
    if (operation.kind === "child") cancelChild(decision, operation);
    else if (isStep(operation)) {
      const isRunning = operation.until === undefined && (operation.remote ? isUnderWay(operation.lease) : isWorking);
      if (!isRunning) settleStep(decision, operation, { status: "cancelled" });
    }
  }
}

/** Fails a run whose code cannot replay its journal, and so cannot compensate. An earlier cause of stopping stands. */
export function failWithoutCompensation(decision: Decision, failure: Failure): void {
  const { head } = decision;
  head.execution = undefined;
  if (head.counts.compensable > 0)
    decision.log("error", `Recorded steps are left uncompensated: ${failure.error.message}`);
  stopRun(decision, "failed", failure);
  if (!head.stop) return;
  head.stop.broken = true;
  head.stop.graceUntil = decision.now;
}

/** Advances a stopping run: waits for steps in flight and for children, then compensates, then ends the run. */
export function continueStopping(decision: Decision): void {
  const { head, state } = decision;
  const { stop: stopping } = head;
  if (!stopping || head.ended || (stopping.undoing && !stopping.broken)) return;

  const graceIsOver = decision.now >= stopping.graceUntil;
  const steps = [...state.operations.values()].filter(isStep);
  if (graceIsOver) {
    for (const step of steps) settleStep(decision, step, { status: "cancelled" });
    // Closing an execution that is still at work makes the runner kill a step that ignores its abort signal.
    if (head.execution?.idleUntil === undefined) head.execution = undefined;
  } else if (steps.length > 0 || (head.execution && head.execution.idleUntil === undefined)) {
    return;
  }
  for (const operation of state.operations.values()) if (operation.kind === "child") return;

  if (head.counts.compensable > 0 && head.started && !stopping.broken) {
    stopping.undoing = true;
    decision.record({ type: "undo" });
  } else {
    endStopped(decision);
  }
}

export function endStopped(decision: Decision): void {
  const { stop: stopping } = decision.head;
  if (stopping && decision.state.result) endRun(decision, stopping.status, decision.state.result);
}

/** Marks the run as deleted. An unfinished run first ends without compensation, so that nothing waits for it. */
export function markDeleted(decision: Decision, laterAliases: string[]): void {
  const { head, origin } = decision;
  stopRun(decision, "cancelled", cancellation("deleted", "The run was deleted."));
  if (!head.ended) endStopped(decision);
  for (const alias of origin.alias ? [origin.alias, ...laterAliases] : laterAliases) {
    decision.enqueue(outgoingCall(runAddress(origin.scope, alias), "dropAlias", { runId: origin.runId }));
  }
  head.deleted = true;
  decision.needsIndexing = true;
}

function endRun(decision: Decision, status: "completed" | "failed" | "cancelled", result: Result): void {
  const { head, origin, state } = decision;
  for (const operation of state.operations.values()) if (isWait(operation)) unsubscribe(decision, operation);
  state.operations.clear();
  state.seeds.clear();
  state.cursors.clear();
  // Unread messages stay with a run that can be resumed.
  if (status === "completed") state.inbox.clear();
  else forgetReadMessages(decision);

  for (const coordinator of [head.admission?.gate, head.slot])
    if (coordinator) decision.enqueue(outgoingCall(coordinator, "leave", { runId: origin.runId }));
  if (origin.notify) decision.enqueue(endedCall(origin.notify, origin.runId, result));
  decision.rewrite.result ||= state.result !== result;
  state.result = result;
  Object.assign(head, { status, admission: undefined, slot: undefined, execution: undefined, timerAt: undefined });
  head.ended = { at: decision.now, seq: ++head.seq };
  decision.needsIndexing = true;
}

/** The call that tells a parent or a schedule that the run has ended. Only a parent is given the result. */
export function endedCall({ to, key }: NonNullable<Origin["notify"]>, runId: string, result: Result): OutgoingCall {
  const outcome: Outcome = result.error
    ? { status: "error", ...result }
    : { status: "ok", value: result.output, sealed: result.sealed };
  return outgoingCall(to, "ended", { key, runId, outcome: to.kind === "run" ? outcome : { status: "cancelled" } });
}
