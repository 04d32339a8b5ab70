import { workflow } from "@stepwell/sdk";
import { report } from "../harness/report.ts";

type Input = { ledger: string; key: string; tag?: string };

const byKey = (input: Input) => input.key;

/** Writes "<key> in <tag>" and "<key> out <tag>" in the ledger. A test holds the first to keep the run going. */
async function work({ ledger, key, tag = "" }: Input, ctx: any) {
  await ctx.step("in", () => report(ledger, `${key} in ${tag}`));
  await ctx.step("out", () => report(ledger, `${key} out ${tag}`));
  return ctx.now();
}

export const single = workflow({
  id: "single",
  concurrency: { limit: 1, key: byKey },
  on: { event: "sync" },
  run: work,
});
export const pair = workflow({ id: "pair", concurrency: { limit: 2, key: byKey }, run: work });
export const plain = workflow({ id: "plain", run: work });
export const picky = workflow({ id: "picky", concurrency: { limit: 1, key: byKey, strategy: "reject" }, run: work });
export const fresh = workflow({
  id: "fresh",
  concurrency: { limit: 1, key: byKey, strategy: "cancel-oldest" },
  run: (_: Input, ctx) => ctx.waitForSignal("done"),
});
export const paced = workflow({
  id: "paced",
  concurrency: { limit: 2 },
  throttle: { limit: 3, period: "1s" },
  run: work,
});
export const collecting = workflow({
  id: "collecting",
  debounce: { period: "6s", key: byKey, collect: true },
  run: (inputs: Input[]) => inputs.map((input) => input.tag),
});
export const badKey = workflow({
  id: "bad-key",
  concurrency: { limit: 1, key: (input: any) => input.missing.id },
  run: () => 1,
});

export const delegating = workflow({ id: "delegating", run: (input: Input, ctx) => ctx.invoke(single, input) });

export const recursive = workflow({
  id: "recursive",
  concurrency: { limit: 1 },
  run: (depth: number, ctx): Promise<unknown> =>
    depth > 0 ? ctx.invoke(recursive as any, depth - 1) : Promise.resolve("bottom"),
});

export const listener = workflow({
  id: "listener",
  async run({ ledger, key }: Input, ctx) {
    await ctx.step("busy", () => report(ledger, `${key} busy`));
    const heard = [];
    for (let i = 0; i < 4; i++) heard.push((await ctx.waitForEvent<any>("news", { match: { "about.key": key } })).n);
    return [...heard, await ctx.waitForEvent("news", { match: { "about.key": key }, timeout: 1 })];
  },
});

export const triggered = workflow({
  id: "triggered",
  on: [
    { event: "signup", match: { plan: "pro" } },
    { event: "signup", match: { seats: 5 } },
  ],
  run: async (input, ctx) => [input, await ctx.waitForEvent("signup", { timeout: 1 })],
});
