import type { Packed } from "@stepwell/sdk/values";
import type { Failure, Outcome } from "@stepwell/sdk/wire";
import { runAddress } from "../../addresses.ts";
import { letter } from "../../letters.ts";
import { isStep, isWait, type Result, type Stop } from "../state.ts";
import { cancelChild } from "./children.ts";
import { admitValue, failureOf } from "./failures.ts";
import { isUnderWay } from "./leases.ts";
import { settleStep } from "./steps.ts";
import type { Turn } from "./turn.ts";
import { forgetReadMessages, unsubscribe } from "./waits.ts";

/** How long steps in flight may take to finish once the run stops. */
const GRACE_MS = 10_000;

export function cancellation(code: string, message: string): Failure {
  return failureOf("CancelledError", code, message);
}

export function complete(turn: Turn, output: Packed, sealed?: string): void {
  const refused = admitValue(turn, output, "The run's output");
  if (refused) stop(turn, "failed", refused);
  else end(turn, "completed", { output, sealed });
}

/** Begins to fail or cancel the run. The first cause stands. */
export function stop(
  turn: Turn,
  status: Stop["status"],
  { error, value, sealed }: Failure,
  supersededBy?: string,
): void {
  const { head, state } = turn;
  if (head.stop || head.ended) return;
  // A body that is not running has no step in flight, and a running one may have a step that is not recorded yet.
  const isWorking = isUnderWay(head.execution) && head.execution?.idleUntil === undefined;
  head.stop = { status, supersededBy, graceUntil: turn.now + GRACE_MS };
  state.result = { error, value, sealed };
  turn.rewrite.result = true;
  if (!head.started) return;

  turn.record({ type: "stop" });
  turn.wakeBy(head.stop.graceUntil);
  if (!isWorking) head.execution = undefined;
  for (const operation of [...state.operations.values()]) {
    if (operation.kind === "child") cancelChild(turn, operation);
    else if (isStep(operation)) {
      const isRunning = operation.until === undefined && (operation.remote ? isUnderWay(operation.lease) : isWorking);
      if (!isRunning) settleStep(turn, operation, { status: "cancelled" });
    }
  }
}

/** The code cannot carry the run on. It fails, or keeps its earlier cause, and nothing more is compensated. */
export function breakRun(turn: Turn, failure: Failure): void {
  const { head } = turn;
  head.execution = undefined;
  if (head.counts.compensable > 0) turn.log("error", `Recorded steps are left uncompensated: ${failure.error.message}`);
  stop(turn, "failed", failure);
  if (!head.stop) return;
  head.stop.broken = true;
  head.stop.graceUntil = turn.now;
}

/** Moves a stopping run on: from its steps in flight and children, to compensation, to its end. */
export function continueStopping(turn: Turn): void {
  const { head, state } = turn;
  const { stop: stopping } = head;
  if (!stopping || head.ended || (stopping.undoing && !stopping.broken)) return;

  const graceIsOver = turn.now >= stopping.graceUntil;
  const steps = [...state.operations.values()].filter(isStep);
  if (graceIsOver) {
    for (const step of steps) settleStep(turn, step, { status: "cancelled" });
    // Closing an execution that is still at work is what gets a stubborn step killed.
    if (head.execution?.idleUntil === undefined) head.execution = undefined;
  } else if (steps.length > 0 || (head.execution && head.execution.idleUntil === undefined)) {
    return;
  }
  for (const operation of state.operations.values()) if (operation.kind === "child") return;

  if (head.counts.compensable > 0 && head.started && !stopping.broken) {
    stopping.undoing = true;
    turn.record({ type: "undo" });
  } else {
    endStopped(turn);
  }
}

export function endStopped(turn: Turn): void {
  const { stop: stopping } = turn.head;
  if (stopping && turn.state.result) end(turn, stopping.status, turn.state.result);
}

/** Marks the run as gone. One that has not ended does so first, without compensation, so that nobody waits for it. */
export function markDeleted(turn: Turn, laterAliases: string[]): void {
  const { head, origin } = turn;
  stop(turn, "cancelled", cancellation("deleted", "The run was deleted."));
  if (!head.ended) endStopped(turn);
  for (const alias of origin.alias ? [origin.alias, ...laterAliases] : laterAliases) {
    turn.post(letter(runAddress(origin.scope, alias), "dropAlias", { runId: origin.runId }));
  }
  head.deleted = true;
  turn.visible = true;
}

function end(turn: Turn, status: "completed" | "failed" | "cancelled", result: Result): void {
  const { head, origin, state } = turn;
  for (const operation of state.operations.values()) if (isWait(operation)) unsubscribe(turn, operation);
  state.operations.clear();
  state.seeds.clear();
  state.cursors.clear();
  // Unread messages stay with a run that can be resumed.
  if (status === "completed") state.inbox.clear();
  else forgetReadMessages(turn);

  for (const gate of [head.admission?.gate, head.slot])
    if (gate) turn.post(letter(gate, "leave", { runId: origin.runId }));
  if (origin.notify) {
    const outcome: Outcome = result.error
      ? { status: "error", ...result }
      : { status: "ok", value: result.output, sealed: result.sealed };
    const { to, key } = origin.notify;
    turn.post(
      letter(to, "ended", { key, runId: origin.runId, outcome: to.kind === "run" ? outcome : { status: "cancelled" } }),
    );
  }
  turn.rewrite.result ||= state.result !== result;
  state.result = result;
  Object.assign(head, { status, admission: undefined, slot: undefined, execution: undefined, timerAt: undefined });
  head.ended = { at: turn.now, seq: ++head.seq };
  turn.visible = true;
}
