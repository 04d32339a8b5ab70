import { workflow } from "@stepwell/sdk";
import * as z from "zod";
import { report } from "../harness/report.ts";

const tracked = z.object({ ledger: z.string(), tag: z.string() });

export const order = workflow({
  id: "order",
  input: tracked.extend({ amount: z.number().positive() }),
  async run({ ledger, tag, amount }, ctx) {
    const reserved = await ctx.step("reserve", async () => (await report(ledger, `${tag}:reserve`)) && amount);
    const charged = await ctx.step("charge", { retry: { initial: "20ms" } }, async ({ attempt }) => {
      await report(ledger, `${tag}:charge`);
      if (attempt === 1) throw new Error("The bank is busy");
      return reserved * 2;
    });
    const before = ctx.now();
    await ctx.sleep("settle", "300ms");
    return { charged, sleptMs: Number(ctx.now()) - Number(before) };
  },
});

/** Three steps that give the attempt they ran in, with a sleep before the last if one is asked for. */
export const chain = workflow({
  id: "chain",
  input: tracked.extend({ sleepMs: z.number().optional() }),
  async run({ ledger, tag, sleepMs }, ctx) {
    const step = (name: string) =>
      ctx.step(name, async ({ attempt }) => {
        await report(ledger, `${tag}:${name}`);
        return `${name}${attempt}`;
      });
    const done = [await step("a"), await step("b")];
    if (sleepMs) await ctx.sleep("nap", sleepMs);
    return [...done, await step("c")].join(" ");
  },
});

export const count = workflow({
  id: "count",
  input: z.object({ steps: z.number() }),
  async run({ steps }, ctx) {
    let total = 0;
    for (let i = 0; i < steps; i++) total = await ctx.step("add", () => total + 1);
    return total;
  },
});

export const approval = workflow({
  id: "approval",
  run: async (_input, ctx) => ctx.waitForSignal("decision"),
});

export const tokenUrl = workflow({
  id: "token-url",
  run: async (_input, ctx) => (await ctx.createToken("callback")).url,
});

export const spin = workflow({
  id: "spin",
  input: tracked,
  run: ({ ledger, tag }, ctx) =>
    ctx.step("spin", async () => {
      await report(ledger, `${tag}:spin`);
      for (;;);
    }),
});

export const echo = workflow({
  id: "echo",
  run: (input, ctx) => ctx.step("echo", () => input),
});
