import { workflow } from "@stepwell/sdk";
import * as z from "zod";
import { report } from "../harness/report.ts";

const tracked = z.object({ ledger: z.string(), tag: z.string(), machine: z.string().optional() });

/** Three steps that give the attempt they ran in. The second may name a machine. */
export const chain = workflow({
  id: "chain",
  input: tracked,
  async run({ ledger, tag, machine }, ctx) {
    const step = (name: string, options = {}) =>
      ctx.step(name, options, async ({ attempt }) => {
        await report(ledger, `${tag}:${name}`);
        return `${name}${attempt}`;
      });
    return [await step("a"), await step("b", { machine }), await step("c")].join(" ");
  },
});

export const approval = workflow({
  id: "approval",
  async run(_input, ctx) {
    const token = await ctx.createToken("callback");
    await ctx.step("ask", () => token.url);
    await ctx.sleep("pause", "50ms");
    return { answer: await token.wait(), doubled: await ctx.invoke(double, 21) };
  },
});

export const double = workflow({
  id: "double",
  input: z.number(),
  on: { event: "number.seen" },
  run: (number, ctx) =>
    ctx.step("double", { retry: { initial: "10ms" } }, ({ attempt }) => {
      if (attempt === 1) throw new Error("Not yet");
      return number * 2;
    }),
});
