import { addressIn, type JournalEntry, nameOf } from "@stepwell/sdk/wire";
import type { Answer } from "../../letters.ts";
import { isWait, type Message } from "../state.ts";
import { advance, askForInheritance } from "./admission.ts";
import { stop } from "./ending.ts";
import { failureOf } from "./failures.ts";
import type { Turn } from "./turn.ts";
import { addMessage, openWait } from "./waits.ts";

/** A page of what a resumed run takes over. The last has the unread messages in place of `next`. */
export interface Bequest {
  entries: JournalEntry[];
  next?: number;
  messages?: Array<Pick<Message, "channel" | "name" | "payload">>;
}

export function inherit(turn: Turn, { value: page, refusal }: Answer<Bequest>): void {
  const { head, state } = turn;
  if (head.admission?.stage !== "inherit") return;
  if (refusal) {
    stop(
      turn,
      "failed",
      failureOf("Error", "resume_failed", `The run that this one resumes could not be read. ${refusal.message}`),
    );
    return;
  }
  for (const entry of page.entries) copy(turn, entry);
  if (page.next !== undefined) {
    askForInheritance(turn, page.next);
    return;
  }
  head.said.before = head.ends.journal;
  for (const message of page.messages ?? []) addMessage(turn, message);
  for (const operation of [...state.operations.values()]) if (isWait(operation)) openWait(turn, operation);
  advance(turn, "inherit");
}

function copy(turn: Turn, { seq: _, at, ...entry }: JournalEntry): void {
  const { head, state } = turn;
  if (entry.type === "settle") {
    const seed = state.seeds.get(entry.key);
    const outcome = seed === undefined ? entry.outcome : ({ status: "ok", value: seed } as const);
    state.seeds.delete(entry.key);
    state.operations.delete(entry.key);
    if (outcome.status === "ok") head.valueBytes += outcome.value.length;
    if (outcome.status === "ok" && entry.key.startsWith("step:")) head.counts.completed++;
    if (entry.compensable) head.counts.compensable++;
    turn.record({ ...entry, outcome }, at);
    return;
  }
  const seq = turn.record(entry, at);
  if (entry.type !== "start") return;
  const { key, kind, until, match, continues, tokenId } = entry;
  head.counts.operations++;
  if (kind === "step") head.counts.started++;
  // The plan keeps a step or child only with its outcome, so only a wait can be left open.
  if (kind !== "step" && kind !== "compensation" && kind !== "child") {
    state.operations.set(key, {
      key,
      kind,
      seq,
      until,
      match,
      continues,
      name: tokenId ?? nameOf(addressIn(continues ?? key)),
    });
  }
}
