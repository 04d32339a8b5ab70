import { byteLength, type Packed } from "@stepwell/sdk/values";
import { derive } from "@stepwell/sdk/wire";
import { type Address, type FlowKind, flowAddress, runAddress } from "../../contracts/actor-addresses.ts";
import { outgoingCall } from "../../contracts/actor-calls.ts";
import type { AdmissionRefusal, AdmissionRequest, QueueStatus } from "../../contracts/flow.ts";
import type { Admission } from "../state.ts";
import type { Decision } from "./decision.ts";
import { stopRun } from "./ending.ts";
import { cancellation } from "./failures.ts";
import type { KeysAnswer } from "./run-event.ts";

const STAGES: ReadonlyArray<Admission["stage"]> = ["inherit", "delay", "keys", "debounce", "slots", "throttle"];

/**
 * Moves the run to the next admission stage that applies after `passed`, or starts the run if none does. The throttle
 * comes last, so that it counts real starts.
 */
export function advanceAdmission(decision: Decision, passed?: Admission["stage"]): void {
  const { head } = decision;
  const keys = head.admission?.keys;
  for (const stage of STAGES.slice(passed ? STAGES.indexOf(passed) + 1 : 0)) {
    const entered = enter(decision, stage, keys ?? {});
    if (!entered) continue;
    head.admission = { stage, keys, ...entered };
    decision.wakeBy(entered.until);
    decision.needsIndexing = true;
    return;
  }
  head.admission = undefined;
  head.started = { at: decision.now, seq: ++head.seq };
  decision.wakeBy(deadlineOf(decision));
  decision.needsIndexing = true;
}

export function deadlineOf({ head, origin }: Pick<Decision, "head" | "origin">): number | undefined {
  const { timeoutMs } = origin.policy;
  return head.started && timeoutMs !== undefined && !head.stop ? head.started.at + timeoutMs : undefined;
}

function enter(
  decision: Decision,
  stage: Admission["stage"],
  keys: NonNullable<Admission["keys"]>,
): Partial<Admission> | undefined {
  const { origin, head } = decision;
  const { concurrency, throttle } = origin.policy;
  // A resumed run, or a retrigger of a collected batch, has been debounced already.
  const debounce = origin.collected || origin.source.type === "resume" ? undefined : origin.policy.debounce;
  switch (stage) {
    case "inherit":
      return origin.inherit && askForInheritance(decision, 0);
    case "delay":
      return origin.dueAt === undefined ? undefined : { until: origin.dueAt };
    case "keys":
      return (concurrency?.keyed && origin.concurrencyKey === undefined) || throttle?.keyed || debounce?.keyed
        ? {}
        : undefined;
    case "debounce":
      return (
        debounce &&
        queueAt(decision, "debounce", keys.debounce, { debounce, input: debounce.collect ? origin.input : undefined })
      );
    case "slots":
      head.concurrencyKey = origin.concurrencyKey ?? keys.concurrency;
      if (!concurrency && head.concurrencyKey === undefined) return undefined;
      return queueAt(decision, "slots", head.concurrencyKey, {
        concurrency: concurrency ?? { limit: 1, keyed: true, strategy: "queue" },
      });
    case "throttle":
      return throttle && queueAt(decision, "throttle", keys.throttle, { throttle });
  }
}

function queueAt(
  decision: Decision,
  kind: FlowKind,
  key: string | undefined,
  terms: Partial<AdmissionRequest>,
): Partial<Admission> {
  const { scope, workflowId, runId, createdAt, priority = 0, notify, executionPrefix } = decision.origin;
  const coordinator = flowAddress(kind, scope, workflowId, key ?? "");
  // A delayed run arrives when its delay ends.
  const arrivedAt = decision.origin.dueAt ?? createdAt;
  const request = { runId, instance: derive(executionPrefix), priority, arrivedAt, isChild: notify?.to.kind === "run" };
  decision.enqueue(outgoingCall(coordinator, "enter", { ...request, ...terms }, kind));
  return { gate: coordinator };
}

export function askForInheritance(decision: Decision, after: number): Partial<Admission> {
  const { scope, inherit } = decision.origin;
  if (inherit)
    decision.enqueue(
      outgoingCall(runAddress(scope, inherit.from), "bequeath", { plan: inherit.plan, after }, "inherit"),
    );
  return {};
}

export function onKeysComputed(decision: Decision, answer: KeysAnswer): void {
  const { admission } = decision.head;
  if (admission?.stage !== "keys") return;
  if ("failure" in answer) {
    stopRun(decision, "failed", answer.failure);
  } else if ("problem" in answer) {
    admission.detail = answer.problem;
    admission.until = decision.timeAfter(
      Math.min(10_000, 200 + Math.round((decision.now - decision.origin.createdAt) / 4)),
    );
    decision.wakeBy(admission.until);
    decision.needsIndexing = true;
  } else {
    admission.keys = answer.keys;
    advanceAdmission(decision, "keys");
  }
}

/** A coordinator has queued the run, and says what the run waits for. */
export function onQueued(decision: Decision, stage: string, { until, detail }: QueueStatus): void {
  const { admission } = decision.head;
  if (admission?.stage !== stage) return;
  Object.assign(admission, { until, detail });
  decision.needsIndexing = true;
}

/** A coordinator admits the run. `input` is the list that a debounce has collected. */
export function onAdmitted(decision: Decision, coordinator: Address, input: Packed | undefined): void {
  const { head, origin } = decision;
  const { admission } = head;
  if (admission?.gate?.kind !== coordinator.kind || head.stop) return;
  if (admission.gate.kind === "slots") head.slot = { kind: "slots", name: coordinator.name };
  if (input !== undefined) {
    Object.assign(origin, { input, collected: true });
    head.valueBytes = byteLength(input) + byteLength(origin.context ?? "");
    decision.rewrite.origin = true;
  }
  advanceAdmission(decision, admission.stage);
}

export function onTurnedAway(
  decision: Decision,
  { code, message, supersededBy, gate: coordinator }: AdmissionRefusal,
): void {
  const { head } = decision;
  // A late refusal must not stop a run that was admitted meanwhile. Only a slot's holder can be superseded later.
  const concernsRun =
    head.admission?.gate?.kind === coordinator.kind ||
    (code === "superseded" && head.slot?.name === coordinator.name && coordinator.kind === "slots");
  if (concernsRun) stopRun(decision, "cancelled", cancellation(code, message), supersededBy);
}
