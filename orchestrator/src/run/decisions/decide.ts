import { byteLength, type Packed } from "@stepwell/sdk/values";
import { type Failure, keyOf, type Outcome, Refusal, type WorkflowPolicy } from "@stepwell/sdk/wire";
import type { Address } from "../../addresses.ts";
import type { Offer, Subscribed } from "../../coordinators/events/api.ts";
import type { TurnAway } from "../../coordinators/flow/api.ts";
import type { Answer, Letter } from "../../letters.ts";
import { isStep, type Message, type Origin, type RunState, type StartRequest } from "../state.ts";
import { Table } from "../table.ts";
import { admit, advance, deadlineOf, keysComputed, queued, turnAway } from "./admission.ts";
import { childAnswered, childEnded } from "./children.ts";
import { breakRun, cancellation, continueStopping, markDeleted, stop } from "./ending.ts";
import { ensureExecution, followExecution, type LeaseNews } from "./executions.ts";
import { type Bequest, inherit } from "./inheritance.ts";
import { followStep } from "./remote-steps.ts";
import { statusOf, waitingOnOf } from "./status.ts";
import { dispatch } from "./steps.ts";
import { fireTimers } from "./timers.ts";
import { type Effects, Turn } from "./turn.ts";
import { receiveMessage, receiveOffer, subscribed } from "./waits.ts";

/** All that can happen to a run. */
export type RunEvent =
  | { type: "created" }
  | { type: "alarm" }
  | { type: "execution"; epoch: number; news: LeaseNews }
  | { type: "step"; key: string; epoch: number; news: LeaseNews }
  | { type: "keys"; answer: Parameters<typeof keysComputed>[1] }
  | { type: "message"; message: Omit<Message, "seq"> }
  | { type: "offer"; offer: Offer }
  | { type: "child-ended"; key: string; runId: string; outcome: Outcome }
  | { type: "admitted"; gate: Address; input?: Packed }
  | { type: "turned-away"; refusal: TurnAway }
  | { type: "queued"; stage: string; until?: number; detail?: string }
  | { type: "subscribed"; key: string; answer: Subscribed }
  | { type: "child-answered"; key: string; answer: Answer }
  | { type: "inherited"; answer: Answer<Bequest> }
  | { type: "cancel"; reason?: string }
  | { type: "damaged"; failure: Failure }
  | { type: "migrated"; version: string; policy: WorkflowPolicy }
  | { type: "resumed"; runId: string; letter: Letter }
  | { type: "indexed"; revision: number }
  | { type: "reindex" }
  | { type: "delete"; aliases: string[]; letters?: Letter[] };

/** The state of a run about to be created. `secrets` are fresh random texts, which a decision cannot make. */
export function initialState(
  request: StartRequest,
  now: number,
  secrets: Pick<Origin, "format" | "seed" | "tokenSecret" | "executionPrefix">,
): RunState {
  const { seedResults = [], delayMs, ...rest } = request;
  const { inherit: inherited } = request;
  const origin: Origin = {
    ...rest,
    ...secrets,
    createdAt: now,
    dueAt: delayMs ? Math.min(now + delayMs, 8.64e15) : undefined,
  };
  if (inherited)
    Object.assign(origin, {
      seed: inherited.seed,
      tokenSecret: inherited.tokenSecret,
      parsedInput: inherited.parsedInput,
    });
  const state: RunState = {
    origin,
    head: {
      status: "queued",
      // The first number is that of the frame `run.created`.
      seq: 1,
      ends: { journal: 0, logs: 0, notes: 0 },
      restedAt: -1,
      epoch: 0,
      inputChecked: origin.parsedInput !== undefined || undefined,
      said: { count: 0, before: 0 },
      counts: { operations: 0, started: 0, completed: 0, compensable: 0, failedCompensations: 0, logLines: 0 },
      valueBytes: byteLength(origin.input) + byteLength(origin.context ?? ""),
      logBytes: 0,
      computeMs: 0,
      revision: 0,
      indexed: 0,
    },
    ...emptyTables(),
  };
  for (const [address, output] of seedResults) {
    state.seeds.set(keyOf("step", address), output);
    state.head.valueBytes += byteLength(output);
  }
  return state;
}

export function emptyTables(): Omit<RunState, "origin" | "head" | "result"> {
  return {
    operations: new Table(),
    inbox: new Table(),
    seeds: new Table(),
    withdrawn: new Table(),
    cursors: new Table(),
  };
}

/**
 * `(state, event, now) → (state, effects)`, with no I/O and no chance. The state is changed in place, as copying a
 * thousand open steps for each result would not scale. A `Refusal` is thrown before anything has changed.
 *
 * Work for runners and the index is not among the effects: the state says what is wanted, and the actor makes it so.
 */
export function decide(state: RunState, event: RunEvent, now: number): Effects {
  const turn = new Turn(state, now);
  const { head } = state;
  const problem = head.execution?.problem;
  apply(turn, event);
  fireTimers(turn);
  continueStopping(turn);
  ensureExecution(turn);

  const status = statusOf(state);
  if (status !== head.status || (event.type === "created" && status === "queued")) {
    head.status = status;
    // The frames of a run's start and end come from its head.
    const hasOwnFrame = head.ended !== undefined || (status === "running" && head.started?.seq === head.seq);
    if (!hasOwnFrame && status !== "completed" && status !== "failed" && status !== "cancelled") {
      turn.note({ type: "status", status, waitingOn: waitingOnOf(state) });
    }
  }
  if (turn.visible || turn.journal.length > 0 || turn.notes.length > 0 || problem !== head.execution?.problem) {
    // Starting from the time keeps it rising if the run is deleted and its id used again.
    head.revision = Math.max(head.revision + 1, now * 100);
  }
  return turn;
}

function apply(turn: Turn, event: RunEvent): void {
  const { head, origin } = turn;
  switch (event.type) {
    case "created":
      turn.rewrite.origin = true;
      advance(turn);
      return;
    case "alarm":
      return;
    case "execution":
      followExecution(turn, event.epoch, event.news);
      return;
    case "step":
      followStep(turn, event.key, event.epoch, event.news);
      return;
    case "keys":
      keysComputed(turn, event.answer);
      return;
    case "message":
      receiveMessage(turn, event.message);
      return;
    case "offer":
      receiveOffer(turn, event.offer);
      return;
    case "child-ended":
      childEnded(turn, event.key, event.runId, event.outcome);
      return;
    case "admitted":
      admit(turn, event.gate, event.input);
      return;
    case "turned-away":
      turnAway(turn, event.refusal);
      return;
    case "queued":
      queued(turn, event.stage, event);
      return;
    case "subscribed":
      subscribed(turn, event.key, event.answer);
      return;
    case "child-answered":
      childAnswered(turn, event.key, event.answer);
      return;
    case "inherited":
      inherit(turn, event.answer);
      return;
    case "cancel":
      if (head.status === "completed" || head.status === "failed") {
        throw new Refusal(
          "conflict",
          `The run "${origin.runId}" has ${head.status} already, so it cannot be cancelled.`,
        );
      }
      stop(turn, "cancelled", cancellation("cancelled", `The run was cancelled. ${event.reason ?? ""}`.trim()));
      return;
    case "damaged":
      if (!head.ended) breakRun(turn, event.failure);
      return;
    case "migrated":
      Object.assign(origin, { version: event.version, policy: event.policy });
      Object.assign(head, { execution: undefined, said: { count: 0, before: head.ends.journal }, restedAt: -1 });
      head.trouble = undefined;
      // A step that has been waiting for the old version's code need not wait out its pause.
      for (const step of turn.state.operations.values())
        if (isStep(step) && step.lease?.problem !== undefined) dispatch(turn, Object.assign(step, { faults: 0 }));
      turn.log("info", `The run moved to version ${event.version}.`);
      turn.wakeBy(deadlineOf(turn));
      turn.rewrite.origin = true;
      turn.visible = true;
      return;
    case "resumed":
      head.resumedAs = [...(head.resumedAs ?? []), event.runId];
      turn.post(event.letter);
      turn.visible = true;
      return;
    case "indexed":
      head.indexed = Math.max(head.indexed, event.revision);
      return;
    case "reindex":
      turn.visible = true;
      return;
    case "delete":
      for (const letter of event.letters ?? []) turn.post(letter);
      markDeleted(turn, event.aliases);
      return;
  }
}
