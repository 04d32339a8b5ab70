import { Refusal } from "@stepwell/sdk/wire";
import { isStep, type RunState } from "../state.ts";
import { advanceAdmission, deadlineOf, onAdmitted, onKeysComputed, onQueued, onTurnedAway } from "./admission.ts";
import { onChildAnswered, onChildEnded } from "./children.ts";
import { Decision, type Effects } from "./decision.ts";
import { continueStopping, failWithoutCompensation, markDeleted, stopRun } from "./ending.ts";
import { ensureExecution } from "./executions.ts";
import { cancellation } from "./failures.ts";
import { onLeaseUpdate } from "./lease-updates.ts";
import { onInheritedPage } from "./resumed-journal.ts";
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
  apply(decision, event.type, event);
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

type EventsByType = { [Event in RunEvent as Event["type"]]: Event };

function apply<Type extends keyof EventsByType>(decision: Decision, type: Type, event: EventsByType[Type]): void {
  handlers[type](decision, event);
}

const handlers: { [Type in keyof EventsByType]: (decision: Decision, event: EventsByType[Type]) => void } = {
  created(decision) {
    decision.rewrite.origin = true;
    advanceAdmission(decision);
  },
  alarm() {},
  execution: (decision, { epoch, update }) => onLeaseUpdate(decision, epoch, update),
  step: (decision, { key, epoch, update }) => onLeaseUpdate(decision, epoch, update, key),
  keys: (decision, { answer }) => onKeysComputed(decision, answer),
  message: (decision, { message }) => receiveMessage(decision, message),
  offer: (decision, { offer }) => receiveOffer(decision, offer),
  "child-ended": (decision, { key, runId, outcome }) => onChildEnded(decision, key, runId, outcome),
  admitted: (decision, { coordinator, input }) => onAdmitted(decision, coordinator, input),
  "turned-away": (decision, { refusal }) => onTurnedAway(decision, refusal),
  queued: (decision, event) => onQueued(decision, event.stage, event),
  subscribed: (decision, { key, answer }) => onSubscribed(decision, key, answer),
  "child-answered": (decision, { key, answer }) => onChildAnswered(decision, key, answer),
  inherited: (decision, { answer }) => onInheritedPage(decision, answer),
  cancel(decision, { reason }) {
    const { head, origin } = decision;
    if (head.status === "completed" || head.status === "failed") {
      throw new Refusal("conflict", `The run "${origin.runId}" has ${head.status} already, so it cannot be cancelled.`);
    }
    stopRun(decision, "cancelled", cancellation("cancelled", `The run was cancelled. ${reason ?? ""}`.trim()));
  },
  damaged(decision, { failure }) {
    if (!decision.head.ended) failWithoutCompensation(decision, failure);
  },
  migrated(decision, { version, policy }) {
    const { head, origin } = decision;
    Object.assign(origin, { version, policy });
    Object.assign(head, { execution: undefined, said: { count: 0, before: head.ends.journal }, restedAt: -1 });
    head.trouble = undefined;
    // A remote step that was backing off from the old version's code is dispatched at once.
    for (const step of decision.state.operations.values())
      if (isStep(step) && step.lease?.problem !== undefined)
        scheduleAttempt(decision, Object.assign(step, { faults: 0 }));
    decision.log("info", `The run moved to version ${version}.`);
    decision.wakeBy(deadlineOf(decision));
    decision.rewrite.origin = true;
    decision.needsIndexing = true;
  },
  resumed(decision, { runId, call }) {
    decision.head.resumedAs = [...(decision.head.resumedAs ?? []), runId];
    decision.enqueue(call);
    decision.needsIndexing = true;
  },
  indexed({ head }, { revision }) {
    head.indexed = Math.max(head.indexed, revision);
  },
  reindex(decision) {
    decision.needsIndexing = true;
  },
  delete(decision, { calls = [], aliases }) {
    for (const call of calls) decision.enqueue(call);
    markDeleted(decision, aliases);
  },
};
