import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { workflow } from "@stepwell/sdk";
import { monotonicMs } from "./measure.ts";

/** Random, so that no store gains by compressing it. */
const noise = randomBytes(1_000_000).toString("base64");
const announce = async (url: string, address: string) => void (await (await fetch(`${url}/${address}`)).text());

export const signalled = workflow({
  id: "signalled",
  async run({ url }: { url: string }, ctx) {
    await ctx.step("announce", () => announce(url, ctx.run.id));
    const n = await ctx.waitForSignal("go");
    return ctx.step("next", () => ({ n, atMs: monotonicMs() }));
  },
});

export const streaming = workflow({
  id: "streaming",
  run: ({ url, chunks, gapMs }: { url: string; chunks: number; gapMs: number }, ctx) =>
    ctx.step("write", async () => {
      await announce(url, ctx.run.id);
      for (let n = 0; n < chunks; n++) {
        await sleep(gapMs);
        await ctx.stream("out").write({ n, atMs: monotonicMs() });
      }
      return chunks;
    }),
});

export const large = workflow({
  id: "large",
  async run({ steps, bytes }: { steps: number; bytes: number }, ctx) {
    let total = 0;
    for (let i = 0; i < steps; i++) total += (await ctx.step(`step-${i}`, () => noise.slice(i, i + bytes))).length;
    return total;
  },
});
