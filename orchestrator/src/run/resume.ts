import { addressIn, derive, type JournalEntry, keyOf, Refusal } from "@stepwell/sdk/wire";
import type { ResumeRequest } from "../contracts/engine.ts";
import type { InheritedPage, ResumePlan, StartRequest } from "../contracts/run.ts";
import { takePage } from "./journal-pages.ts";
import type { RunState } from "./state.ts";
import type { RunStore } from "./store.ts";

/** The request that creates the resumed run. Throws a `Refusal` if the run cannot be resumed as asked. */
export function resumeRequest(state: RunState, store: RunStore, request: ResumeRequest): StartRequest {
  const { origin, head, result } = state;
  const { scope, runId, createdAt, labels, context, concurrencyKey, priority } = origin;
  if (head.status !== "failed" && head.status !== "cancelled") {
    throw new Refusal(
      "conflict",
      `The run "${runId}" is ${head.status}. Only a failed or cancelled run can be resumed.`,
    );
  }
  if (head.resumedAs && !request.force) {
    throw new Refusal(
      "conflict",
      `The run "${runId}" was resumed already, as "${head.resumedAs.at(-1)}". Pass force to do it again.`,
    );
  }
  const { workflowId, version, policy, input, seedResults, userId } = request;
  const { plan, compensated } = planResume(() => store.journal.after(0), request.fromStep, result?.error?.step);
  const renewed = new Map(origin.inherit?.renewed);
  // A forced second resume must not reuse the idempotency keys of the first.
  for (const key of compensated) renewed.set(key, (renewed.get(key) ?? 0) + 1 + (head.resumedAs?.length ?? 0));
  return {
    ...{ scope, workflowId, version, policy, labels, context, concurrencyKey, priority, seedResults },
    runId: request.runId ?? `run_${derive(runId, createdAt, "resume", head.resumedAs?.length ?? 0)}`,
    input: input ?? origin.input,
    collected: origin.collected,
    tags: request.tags ?? origin.tags,
    source: { type: "resume", id: runId, userId },
    inherit: {
      ...{ from: runId, plan, seed: origin.seed, tokenSecret: origin.tokenSecret, renewed: [...renewed] },
      clockAt: origin.inherit?.clockAt ?? head.started?.at ?? null,
      parsedInput: input === undefined && head.inputChecked ? origin.parsedInput : undefined,
    },
  };
}

/**
 * Cuts the journal at the result of the step to redo, or earlier, at the result of the first compensated step. Nothing
 * before that point can depend on either. Of the operations open at the cut, waits are kept, and steps and children
 * only if they later succeeded.
 */
function planResume(
  journal: () => Iterable<JournalEntry>,
  fromStep: string | undefined,
  failedStep: string | undefined,
): { plan: ResumePlan; compensated: string[] } {
  const address = fromStep ?? failedStep;
  const operations = new Map<string, { startedAt: number; settledAt?: number; succeeded?: boolean }>();
  const compensated: string[] = [];
  let cut = Number.MAX_SAFE_INTEGER;
  for (const entry of journal()) {
    if (entry.type === "stop") cut = entry.seq;
    if (entry.type === "start") operations.set(entry.key, { startedAt: entry.seq });
    if (entry.type !== "settle") continue;
    const succeeded = entry.outcome.status === "ok";
    Object.assign(operations.get(entry.key) ?? {}, { settledAt: entry.seq, succeeded });
    if (succeeded && entry.key.startsWith("compensation:")) compensated.push(keyOf("step", addressIn(entry.key)));
  }

  const named = address === undefined ? [] : [...operations.keys()].filter((key) => addressIn(key) === address);
  const target = named.find((key) => key.startsWith("step:")) ?? named[0];
  if (fromStep !== undefined && target === undefined) {
    throw new Refusal(
      "invalid_request",
      `The run has no step "${fromStep}". Use an address from its steps: "name", or "name#2" for a second.`,
    );
  }
  const redone = new Set(target === undefined ? compensated : [target, ...compensated]);
  for (const key of redone) cut = Math.min(cut, operations.get(key)?.settledAt ?? cut);

  const plan: ResumePlan = { cut, dropped: [], late: [] };
  for (const [key, { startedAt, settledAt, succeeded }] of operations) {
    if (startedAt >= cut || (settledAt !== undefined && settledAt < cut)) continue;
    const isWait = !key.startsWith("step:") && !key.startsWith("child:");
    if (succeeded && !redone.has(key)) plan.late.push(key);
    else if (!isWait || redone.has(key)) plan.dropped.push(key);
  }
  return { plan, compensated };
}

/** A page of the entries that `plan` keeps. */
export function inheritedPage(state: RunState, store: RunStore, plan: ResumePlan, after: number): InheritedPage {
  const [dropped, late] = [new Set(plan.dropped), new Set(plan.late)];
  const page = takePage(store.journal.after(after), state.head.ends.journal);
  const entries = page.entries.filter(
    (entry) => "key" in entry && (entry.seq < plan.cut ? !dropped.has(entry.key) : late.has(entry.key)),
  );
  if (page.more) return { entries, next: page.entries.at(-1)?.seq };
  return {
    entries,
    messages: Array.from(state.inbox.values(), ({ channel, name, payload }) => ({ channel, name, payload })),
  };
}
