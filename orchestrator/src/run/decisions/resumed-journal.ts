import { byteLength } from "@stepwell/sdk/values";
import { addressIn, type JournalEntry, nameOf } from "@stepwell/sdk/wire";
import type { Answer } from "../../contracts/actor-calls.ts";
import type { InheritedPage } from "../../contracts/run.ts";
import { isWait } from "../state.ts";
import { advanceAdmission, askForInheritance } from "./admission.ts";
import type { Decision } from "./decision.ts";
import { stopRun } from "./ending.ts";
import { failureOf } from "./failures.ts";
import { addMessage, openWait } from "./waits.ts";

/** Copies a page of the earlier run's journal. After the last page, reopens the waits and continues admission. */
export function onInheritedPage(decision: Decision, { value: page, refusal }: Answer<InheritedPage>): void {
  const { head, state } = decision;
  if (head.admission?.stage !== "inherit") return;
  if (refusal) {
    const message = `The run that this one resumes could not be read. ${refusal.message}`;
    stopRun(decision, "failed", failureOf("Error", "resume_failed", message));
    return;
  }
  for (const entry of page.entries) copy(decision, entry);
  if (page.next !== undefined) {
    askForInheritance(decision, page.next);
    return;
  }
  head.said.before = head.ends.journal;
  for (const message of page.messages ?? []) addMessage(decision, message);
  for (const operation of [...state.operations.values()]) if (isWait(operation)) openWait(decision, operation);
  advanceAdmission(decision, "inherit");
}

function copy(decision: Decision, { seq: _, at, ...entry }: JournalEntry): void {
  const { head, state } = decision;
  if (entry.type === "settle") {
    const seed = state.seeds.get(entry.key);
    const outcome = seed === undefined ? entry.outcome : ({ status: "ok", value: seed } as const);
    state.seeds.delete(entry.key);
    state.operations.delete(entry.key);
    if (outcome.status === "ok") head.valueBytes += byteLength(outcome.value);
    if (outcome.status === "ok" && entry.key.startsWith("step:")) head.counts.completed++;
    if (entry.compensable) head.counts.compensable++;
    decision.record({ ...entry, outcome }, at);
    return;
  }
  const seq = decision.record(entry, at);
  if (entry.type !== "start") return;
  const { key, kind, until, match, continues, tokenId } = entry;
  head.counts.operations++;
  if (kind === "step") head.counts.started++;
  // The plan keeps a step or child only with its outcome, so only a wait can be left open.
  if (kind !== "step" && kind !== "compensation" && kind !== "child") {
    const name = tokenId ?? nameOf(addressIn(continues ?? key));
    state.operations.set(key, { key, kind, seq, until, match, continues, name });
  }
}
