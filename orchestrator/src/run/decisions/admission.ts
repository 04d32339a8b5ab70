import type { Packed } from "@stepwell/sdk/values";
import { derive, type Failure } from "@stepwell/sdk/wire";
import { type Address, gateAddress, runAddress } from "../../addresses.ts";
import type { Entrant, TurnAway } from "../../coordinators/flow/api.ts";
import { letter } from "../../letters.ts";
import type { Admission } from "../state.ts";
import { cancellation, stop } from "./ending.ts";
import type { Turn } from "./turn.ts";

const STAGES: ReadonlyArray<Admission["stage"]> = ["inherit", "delay", "keys", "debounce", "slots", "throttle"];

/**
 * Takes the run to the next stage that applies to it after `passed`, and starts it if none does. Throttle comes last,
 * so that it counts real starts.
 */
export function advance(turn: Turn, passed?: Admission["stage"]): void {
  const { head } = turn;
  const keys = head.admission?.keys;
  for (const stage of STAGES.slice(passed ? STAGES.indexOf(passed) + 1 : 0)) {
    const entered = enter(turn, stage, keys ?? {});
    if (!entered) continue;
    head.admission = { stage, keys, ...entered };
    turn.wakeBy(entered.until);
    turn.visible = true;
    return;
  }
  head.admission = undefined;
  head.started = { at: turn.now, seq: ++head.seq };
  turn.wakeBy(deadlineOf(turn));
  turn.visible = true;
}

export function deadlineOf({ head, origin }: Pick<Turn, "head" | "origin">): number | undefined {
  const { timeoutMs } = origin.policy;
  return head.started && timeoutMs !== undefined && !head.stop ? head.started.at + timeoutMs : undefined;
}

function enter(
  turn: Turn,
  stage: Admission["stage"],
  keys: NonNullable<Admission["keys"]>,
): Partial<Admission> | undefined {
  const { origin, head } = turn;
  const { concurrency, throttle } = origin.policy;
  // A resumed run, or a collected one run again, has been through its debounce.
  const debounce = origin.collected || origin.source.type === "resume" ? undefined : origin.policy.debounce;
  switch (stage) {
    case "inherit":
      return origin.inherit && askForInheritance(turn, 0);
    case "delay":
      return origin.dueAt === undefined ? undefined : { until: origin.dueAt };
    case "keys":
      return (concurrency?.keyed && origin.concurrencyKey === undefined) || throttle?.keyed || debounce?.keyed
        ? {}
        : undefined;
    case "debounce":
      return (
        debounce &&
        queueAt(turn, "debounce", keys.debounce, { debounce, input: debounce.collect ? origin.input : undefined })
      );
    case "slots":
      head.concurrencyKey = origin.concurrencyKey ?? keys.concurrency;
      if (!concurrency && head.concurrencyKey === undefined) return undefined;
      return queueAt(turn, "slots", head.concurrencyKey, {
        concurrency: concurrency ?? { limit: 1, keyed: true, strategy: "queue" },
      });
    case "throttle":
      return throttle && queueAt(turn, "throttle", keys.throttle, { throttle });
  }
}

function queueAt(
  turn: Turn,
  kind: "slots" | "throttle" | "debounce",
  key: string | undefined,
  terms: Partial<Entrant>,
): Partial<Admission> {
  const { scope, workflowId, runId, createdAt, priority = 0, notify, executionPrefix } = turn.origin;
  const gate = gateAddress(kind, scope, workflowId, key ?? "");
  // A delayed run arrives when its delay ends.
  const arrivedAt = turn.origin.dueAt ?? createdAt;
  const entrant = { runId, instance: derive(executionPrefix), priority, arrivedAt, isChild: notify?.to.kind === "run" };
  turn.post(letter(gate, "enter", { ...entrant, ...terms }, kind));
  return { gate };
}

export function askForInheritance(turn: Turn, after: number): Partial<Admission> {
  const { scope, inherit } = turn.origin;
  if (inherit) turn.post(letter(runAddress(scope, inherit.from), "bequeath", { plan: inherit.plan, after }, "inherit"));
  return {};
}

/** What a runner made of the workflow's key functions. A `problem` means that none could be asked. */
export function keysComputed(
  turn: Turn,
  answer: { keys: Admission["keys"] } | { failure: Failure } | { problem: string },
): void {
  const { admission } = turn.head;
  if (admission?.stage !== "keys") return;
  if ("failure" in answer) {
    stop(turn, "failed", answer.failure);
  } else if ("problem" in answer) {
    admission.detail = answer.problem;
    admission.until = turn.after(Math.min(10_000, 200 + Math.round((turn.now - turn.origin.createdAt) / 4)));
    turn.wakeBy(admission.until);
    turn.visible = true;
  } else {
    admission.keys = answer.keys;
    advance(turn, "keys");
  }
}

/** A gate has the run in its queue, and says what it waits for. */
export function queued(turn: Turn, stage: string, { until, detail }: { until?: number; detail?: string }): void {
  const { admission } = turn.head;
  if (admission?.stage !== stage) return;
  Object.assign(admission, { until, detail });
  turn.visible = true;
}

/** A gate lets the run through. `input` is what a debounce has collected. */
export function admit(turn: Turn, gate: Address, input: Packed | undefined): void {
  const { head, origin } = turn;
  const { admission } = head;
  if (admission?.gate?.kind !== gate.kind || head.stop) return;
  if (admission.gate.kind === "slots") head.slot = { kind: "slots", name: gate.name };
  if (input !== undefined) {
    Object.assign(origin, { input, collected: true });
    head.valueBytes = input.length;
    turn.rewrite.origin = true;
  }
  advance(turn, admission.stage);
}

export function turnAway(turn: Turn, { code, message, supersededBy, gate }: TurnAway): void {
  const { head } = turn;
  // A late refusal must not stop a run that got through meanwhile. Only a slot's holder can be superseded later.
  const concernsRun =
    head.admission?.gate?.kind === gate.kind ||
    (code === "superseded" && head.slot?.name === gate.name && gate.kind === "slots");
  if (concernsRun) stop(turn, "cancelled", cancellation(code, message), supersededBy);
}
