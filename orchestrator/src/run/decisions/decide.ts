import { Refusal } from "@stepwell/sdk/wire";
import { isStep, type RunState } from "../state.ts";
import { advanceAdmission, deadlineOf, onAdmitted, onKeysComputed, onQueued, onTurnedAway } from "./admission.ts";
import { onChildAnswered, onChildEnded } from "./children.ts";
import { Decision, type Effects } from "./decision.ts";
import { continueStopping, failWithoutCompensation, markDeleted, stopRun } from "./ending.ts";
import { ensureExecution, onExecutionUpdate } from "./executions.ts";
import { cancellation } from "./failures.ts";
import { onInheritedPage } from "./inheritance.ts";
import { onRemoteStepUpdate } from "./remote-steps.ts";
import type { RunEvent } from "./run-event.ts";
import { statusOf, waitingOnOf } from "./status.ts";
import { scheduleAttempt } from "./steps.ts";
import { fireTimers } from "./timers.ts";
import { onSubscribed, receiveMessage, receiveOffer } from "./waits.ts";

/**
 * `(state, event, now) → (state, effects)`, with no I/O, clock or randomness. The state is changed in place, as copying
 * a thousand open steps for each result would not scale. A `Refusal` is thrown before anything has changed.
 *
 * Work for runners and the index is not among the effects: `Dispatcher` and `Indexer` read it from the state.
 */
export function decide(state: RunState, event: RunEvent, now: number): Effects {
  const decision = new Decision(state, now);
  const { head } = state;
  const problem = head.execution?.problem;
  apply(decision, event);
  fireTimers(decision);
  continueStopping(decision);
  ensureExecution(decision);

  const status = statusOf(state);
  if (status !== head.status || (event.type === "created" && status === "queued")) {
    head.status = status;
    // The feed derives the frames of a run's start and end from the head, so those need no note.
    const hasOwnFrame = head.ended !== undefined || (status === "running" && head.started?.seq === head.seq);
    if (!hasOwnFrame && status !== "completed" && status !== "failed" && status !== "cancelled") {
      decision.note({ type: "status", status, waitingOn: waitingOnOf(state) });
    }
  }
  if (
    decision.needsIndexing ||
    decision.journal.length > 0 ||
    decision.notes.length > 0 ||
    problem !== head.execution?.problem
  ) {
    // Starting from the time keeps the revision rising if the run is deleted and its id is reused.
    head.revision = Math.max(head.revision + 1, now * 100);
  }
  return decision;
}

function apply(decision: Decision, event: RunEvent): void {
  const { head, origin } = decision;
  switch (event.type) {
    case "created":
      decision.rewrite.origin = true;
      advanceAdmission(decision);
      return;
    case "alarm":
      return;
    case "execution":
      onExecutionUpdate(decision, event.epoch, event.update);
      return;
    case "step":
      onRemoteStepUpdate(decision, event.key, event.epoch, event.update);
      return;
    case "keys":
      onKeysComputed(decision, event.answer);
      return;
    case "message":
      receiveMessage(decision, event.message);
      return;
    case "offer":
      receiveOffer(decision, event.offer);
      return;
    case "child-ended":
      onChildEnded(decision, event.key, event.runId, event.outcome);
      return;
    case "admitted":
      onAdmitted(decision, event.coordinator, event.input);
      return;
    case "turned-away":
      onTurnedAway(decision, event.refusal);
      return;
    case "queued":
      onQueued(decision, event.stage, event);
      return;
    case "subscribed":
      onSubscribed(decision, event.key, event.answer);
      return;
    case "child-answered":
      onChildAnswered(decision, event.key, event.answer);
      return;
    case "inherited":
      onInheritedPage(decision, event.answer);
      return;
    case "cancel":
      if (head.status === "completed" || head.status === "failed") {
        throw new Refusal(
          "conflict",
          `The run "${origin.runId}" has ${head.status} already, so it cannot be cancelled.`,
        );
      }
      stopRun(decision, "cancelled", cancellation("cancelled", `The run was cancelled. ${event.reason ?? ""}`.trim()));
      return;
    case "damaged":
      if (!head.ended) failWithoutCompensation(decision, event.failure);
      return;
    case "migrated":
      Object.assign(origin, { version: event.version, policy: event.policy });
      Object.assign(head, { execution: undefined, said: { count: 0, before: head.ends.journal }, restedAt: -1 });
      head.trouble = undefined;
      // A remote step that was backing off from the old version's code is dispatched at once.
      for (const step of decision.state.operations.values())
        if (isStep(step) && step.lease?.problem !== undefined)
          scheduleAttempt(decision, Object.assign(step, { faults: 0 }));
      decision.log("info", `The run moved to version ${event.version}.`);
      decision.wakeBy(deadlineOf(decision));
      decision.rewrite.origin = true;
      decision.needsIndexing = true;
      return;
    case "resumed":
      head.resumedAs = [...(head.resumedAs ?? []), event.runId];
      decision.enqueue(event.call);
      decision.needsIndexing = true;
      return;
    case "indexed":
      head.indexed = Math.max(head.indexed, event.revision);
      return;
    case "reindex":
      decision.needsIndexing = true;
      return;
    case "delete":
      for (const call of event.calls ?? []) decision.enqueue(call);
      markDeleted(decision, event.aliases);
      return;
  }
}
