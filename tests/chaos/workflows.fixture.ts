import { FatalError, type StepOptions, type WorkflowContext, workflow } from "@stepwell/sdk";
import * as z from "zod";
import { report } from "../harness/report.ts";

const input = z.object({ ledger: z.string(), tag: z.string(), key: z.string() });
type Input = z.infer<typeof input>;

/** Killing a tenant process may spend an attempt of the step in it. */
const retry = { maxAttempts: 50, initial: "20ms", maxDelay: "200ms" };

/** What a step gives: its name, and a mark that no other execution of it shares. */
export interface Receipt {
  step: string;
  mark: string;
}

/** One execution of a step, as the ledger has it. */
export interface Entry extends Receipt {
  tag: string;
  startedAt: number;
  idempotencyKey: string;
  /** What the body had been given when it began this step. */
  after: Receipt[];
}

async function work({ ledger, tag }: Input, step: string, idempotencyKey: string, after: Receipt[]): Promise<Receipt> {
  const entry: Entry = { tag, step, mark: crypto.randomUUID(), startedAt: Date.now(), idempotencyKey, after };
  await report(ledger, JSON.stringify(entry));
  await new Promise((resolve) => setTimeout(resolve, Math.random() * 150));
  return { step, mark: entry.mark };
}

function stepper(given: Input, ctx: WorkflowContext) {
  return (name: string, after: Receipt[] = [], options: StepOptions<Receipt> = {}) =>
    ctx.step(name, options, ({ idempotencyKey }) => work(given, name, idempotencyKey, after));
}

export const chain = workflow({
  id: "chain",
  input,
  retry,
  async run(given, ctx) {
    const receipts: Receipt[] = [];
    for (const name of ["a", "b", "c", "d", "e"]) receipts.push(await stepper(given, ctx)(name, [...receipts]));
    return receipts;
  },
});

export const nap = workflow({
  id: "nap",
  input,
  retry,
  async run(given, ctx) {
    const step = stepper(given, ctx);
    const before = await step("before");
    await ctx.sleep("nap", 200 + Math.floor(ctx.random() * 3000));
    return [before, await step("after", [before], { isolate: ctx.random() < 0.05 })];
  },
});

export const flaky = workflow({
  id: "flaky",
  input,
  retry,
  async run(given, ctx) {
    const third = await ctx.step("third", async ({ attempt, idempotencyKey }) => {
      const receipt = await work(given, "third", idempotencyKey, []);
      if (attempt < 3) throw new Error("Not yet");
      return receipt;
    });
    return [third, await stepper(given, ctx)("after", [third])];
  },
});

export const fan = workflow({
  id: "fan",
  input,
  retry,
  async run(given, ctx) {
    const step = stepper(given, ctx);
    const parts = await Promise.all([1, 2, 3, 4, 5, 6].map((n) => step(`part-${n}`)));
    return [...parts, await step("join", parts)];
  },
});

export const signalled = workflow({
  id: "signalled",
  input,
  retry,
  async run(given, ctx) {
    const step = stepper(given, ctx);
    const first = await step(`got-${await ctx.waitForSignal("word")}`);
    return [first, await step(`got-${await ctx.waitForSignal("word")}`, [first])];
  },
});

export const evented = workflow({
  id: "evented",
  input,
  retry,
  async run(given, ctx) {
    const event = await ctx.waitForEvent<{ word: string }>("ready", { match: { tag: given.tag } });
    return [await stepper(given, ctx)(`got-${event?.word}`)];
  },
});

export const parent = workflow({
  id: "parent",
  input,
  retry,
  async run(given, ctx) {
    const fromChild = await ctx.invoke(nap, given);
    return [...fromChild, await stepper(given, ctx)("parent", fromChild)];
  },
});

export const saga = workflow({
  id: "saga",
  input,
  retry,
  async run(given, ctx) {
    const step = stepper(given, ctx);
    const undoable: StepOptions<Receipt> = {
      compensate: (done, { idempotencyKey }) => work(given, `undo-${done.step}`, idempotencyKey, [done]),
    };
    await step("ship", [await step("charge", [], undoable)], undoable);
    throw new FatalError("Out of stock");
  },
});

export const limited = workflow({
  id: "limited",
  input,
  retry,
  concurrency: { limit: 2, key: ({ key }) => key },
  async run(given, ctx) {
    const step = stepper(given, ctx);
    const enter = await step("enter");
    return [enter, await step("leave", [enter])];
  },
});
