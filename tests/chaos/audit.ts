import type { Run } from "@stepwell/sdk/wire";
import type { Entry, Receipt } from "./workflows.fixture.ts";

/** The steps that each workflow must execute, in the order of its output. */
export const plans: Record<string, string[]> = {
  chain: ["a", "b", "c", "d", "e"],
  nap: ["before", "after"],
  flaky: ["third", "after"],
  fan: ["part-1", "part-2", "part-3", "part-4", "part-5", "part-6", "join"],
  signalled: ["got-one", "got-two"],
  evented: ["got-go"],
  parent: ["before", "after", "parent"],
  saga: ["charge", "ship", "undo-ship", "undo-charge"],
  limited: ["enter", "leave"],
};

const CONCURRENCY_LIMIT = 2;

/** Every promise that the ledger shows to be broken. A run's id is its tag in the ledger. */
export function audit(runs: Run[], ledger: Entry[]): string[] {
  const byRun = Map.groupBy(ledger, ({ tag }) => tag);
  const entriesOf = (run: Run) => byRun.get(run.id) ?? [];
  return [
    ...runs.flatMap((run) => auditRun(run, entriesOf(run)).map((fault) => `${run.id} (${run.workflowId}): ${fault}`)),
    ...auditSlots(runs, entriesOf),
  ];
}

function auditRun(run: Run, entries: Entry[]): string[] {
  const faults = new Set<string>();
  const plan = plans[run.workflowId]!;
  const output = (run.output ?? []) as unknown as Receipt[];
  const executions = Map.groupBy(entries, ({ step }) => step);

  if (run.workflowId === "saga") {
    if (run.error?.message !== "Out of stock") faults.add(`it is ${run.status} with ${JSON.stringify(run.error)}`);
    if (firstStart(entries, "undo-charge") < firstStart(entries, "undo-ship")) faults.add("it was undone oldest first");
  } else if (output.map(({ step }) => step).join() !== plan.join()) {
    faults.add(`it is ${run.status} with ${JSON.stringify(run.error ?? run.waitingOn ?? run.output)}`);
  }
  if ([...executions.keys()].sort().join() !== plan.toSorted().join()) {
    faults.add(`it executed [${[...executions.keys()]}]`);
  }
  for (const [step, all] of executions) {
    if (new Set(all.map((entry) => entry.idempotencyKey)).size > 1) faults.add(`${step} had two idempotency keys`);
  }

  // The body is given a result only once it is recorded. So from then on the step must not start, nor its result change.
  const uses = [...entries, { startedAt: run.completedAt ?? Infinity, after: output }];
  const recorded = new Map<string, string>();
  for (const { startedAt, after } of uses) {
    for (const { step, mark } of after) {
      const all = executions.get(step) ?? [];
      if (!all.some((entry) => entry.mark === mark)) faults.add(`${step} has a result that no execution gave`);
      if (all.some((entry) => entry.startedAt > startedAt)) faults.add(`${step} ran again after it was recorded`);
      if ((recorded.get(step) ?? mark) !== mark) faults.add(`${step} was recorded with two results`);
      recorded.set(step, mark);
    }
  }
  return [...faults];
}

function auditSlots(runs: Run[], entriesOf: (run: Run) => Entry[]): string[] {
  const limited = runs.filter(({ workflowId }) => workflowId === "limited");
  return [...Map.groupBy(limited, (run) => (run.input as { key: string }).key)].flatMap(([key, rivals]) => {
    const spans = rivals.map(entriesOf).map((entries) => [firstStart(entries, "enter"), firstStart(entries, "leave")]);
    const most = Math.max(...spans.map(([at]) => spans.filter(([from, to]) => from! <= at! && at! < to!).length));
    return most > CONCURRENCY_LIMIT ? [`${most} runs held the key ${key} at once`] : [];
  });
}

function firstStart(entries: Entry[], name: string): number {
  return Math.min(...entries.filter(({ step }) => step === name).map(({ startedAt }) => startedAt));
}
