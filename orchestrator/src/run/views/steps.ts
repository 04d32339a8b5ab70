import {
  addressIn,
  type JournalEntry,
  keyOf,
  nameOf,
  type Outcome,
  Refusal,
  type Step,
  type StepPage,
} from "@stepwell/sdk/wire";
import { type PageRequest, parsePageRequest } from "../../contracts/engine.ts";
import { type Detail, valueFields } from "../../contracts/value-fields.ts";
import type { RunState } from "../state.ts";
import type { RunStore } from "../store.ts";

const HISTORY_KEPT = 100;

type Entry<Type> = Extract<JournalEntry, { type: Type }>;

export function stepPage(state: RunState, store: RunStore, request: PageRequest & { timeline?: boolean }): StepPage {
  const { after, limit } = parsePageRequest(request);
  const isListed = ({ kind }: Entry<"start">): boolean =>
    request.timeline === true || kind === "step" || kind === "compensation";
  return collect(state, store.journal.after(after), isListed, limit, "listed");
}

export function oneStep(state: RunState, store: RunStore, address: string): Step {
  const find = (isWanted: (start: Entry<"start">) => boolean): Step | undefined =>
    collect(state, store.journal.after(0), isWanted, 1, "whole").steps[0];
  const step = find(({ key }) => key === keyOf("step", address)) ?? find(({ key }) => addressIn(key) === address);
  if (!step) throw new Refusal("not_found", `The run has no step "${address}". A second step of one name is "name#2".`);
  return step;
}

/** Reads the journal until it has `limit` operations, the state of each, and whether another operation follows. */
function collect(
  state: RunState,
  entries: Iterable<JournalEntry>,
  isWanted: (start: Entry<"start">) => boolean,
  limit: number,
  detail: Detail,
): StepPage {
  const steps: Step[] = [];
  const unsettled = new Map<string, Step>();
  let last = 0;
  let more = false;
  for (const entry of entries) {
    if (entry.type === "start" && isWanted(entry)) {
      more = steps.length >= limit;
      if (!more) {
        const step = begin(entry);
        steps.push(step);
        last = entry.seq;
        const open = state.operations.get(entry.key);
        // An operation that is still on its first attempt has no further entry to look for.
        if (!open || ("attempt" in open && (open.attempt > 1 || open.until !== undefined)))
          unsettled.set(entry.key, step);
      }
    } else if (entry.type === "backoff" || entry.type === "attempt" || entry.type === "settle") {
      const step = unsettled.get(entry.key);
      if (step) follow(step, entry, detail);
      if (entry.type === "settle") unsettled.delete(entry.key);
    }
    if (more && unsettled.size === 0) break;
  }
  const { ended } = state.head;
  // Waits that were open when the run ended were dropped with it.
  if (ended) for (const step of unsettled.values()) close(step, "cancelled", ended.at);
  return { steps, nextCursor: more ? String(last) : null };
}

function begin({ key, kind, at, until, match, tokenId, childRunId, continues }: Entry<"start">): Step {
  return {
    ...{ kind, name: nameOf(addressIn(continues ?? key)), address: addressIn(key), status: "running" },
    ...{ attempts: 1, history: [{ attempt: 1, startedAt: at, completedAt: null, error: null }], error: null },
    ...{ startedAt: at, completedAt: null, until, match, tokenId, childRunId },
  };
}

function follow(step: Step, entry: Entry<"backoff" | "attempt" | "settle">, detail: Detail): void {
  const current = step.history.at(-1);
  if (entry.type === "attempt") {
    if (entry.attempt === step.attempts) return;
    Object.assign(step, { status: "running", attempts: entry.attempt, until: undefined });
    step.history.push({ attempt: entry.attempt, startedAt: entry.at, completedAt: null, error: null });
    if (step.history.length > HISTORY_KEPT) step.history.shift();
  } else if (entry.type === "backoff") {
    Object.assign(step, { status: "retrying", error: entry.error, until: entry.until });
    if (current) Object.assign(current, { completedAt: entry.at, error: entry.error });
  } else {
    const { outcome } = entry;
    if (outcome.status === "ok") Object.assign(step, valueFields(detail, { output: outcome.value }), { error: null });
    if (outcome.status === "error") step.error = outcome.error;
    if (outcome.status === "error" && current) current.error = outcome.error;
    if (outcome.status === "timeout") step.timedOut = true;
    if (step.status === "retrying") step.until = undefined;
    close(step, statusOfOutcome(outcome), entry.at);
  }
}

function close(step: Step, status: Step["status"], at: number): void {
  step.status = status;
  step.completedAt = at;
  const current = step.history.at(-1);
  if (current) current.completedAt ??= at;
}

export function statusOfOutcome({ status }: Outcome): "completed" | "failed" | "cancelled" {
  return status === "error" ? "failed" : status === "cancelled" ? "cancelled" : "completed";
}
