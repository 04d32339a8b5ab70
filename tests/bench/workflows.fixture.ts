import { workflow } from "@stepwell/sdk";
import * as z from "zod";

const input = z.object({ steps: z.number() });

export const sequence = workflow({
  id: "sequence",
  input,
  async run({ steps }, ctx) {
    let total = 0;
    for (let i = 0; i < steps; i++) total += await ctx.step(`step-${i}`, () => i + 1);
    return total;
  },
});

export const parallel = workflow({
  id: "parallel",
  input,
  async run({ steps }, ctx) {
    const parts = await Promise.all(Array.from({ length: steps }, (_, i) => ctx.step(`step-${i}`, () => i + 1)));
    return parts.reduce((total, part) => total + part, 0);
  },
});

export const paused = workflow({
  id: "paused",
  input,
  async run({ steps }, ctx) {
    for (let i = 0; i < steps; i++) await ctx.step(`step-${i}`, () => i + 1);
    return ctx.waitForSignal("wake");
  },
});

export const sleeper = workflow({ id: "sleeper", run: (_input, ctx) => ctx.sleep("month", "30 days") });
