import { setTimeout as delay } from "node:timers/promises";
import { workflow } from "@stepwell/sdk";
import { Mutex } from "async-mutex";
import pLimit from "p-limit";
import PQueue from "p-queue";

const queue = new PQueue({ concurrency: 1 });
const mutex = new Mutex();
const locks = {
  "p-limit": pLimit(1),
  "async-mutex": <T>(work: () => Promise<T>) => mutex.runExclusive(work),
  "p-queue": <T>(work: () => Promise<T>) => queue.add(work),
};

interface Job {
  lock: keyof typeof locks;
  flaky?: boolean;
  workMs?: number;
}

export const limited = workflow({
  id: "limited",
  retry: { initial: "3s" },
  run: ({ lock, flaky, workMs = 0 }: Job, ctx) =>
    locks[lock](() =>
      ctx.step("call", async ({ attempt }) => {
        if (flaky && attempt === 1) throw new Error("503");
        const startedAt = Date.now();
        await delay(workMs);
        return { pid: process.pid, startedAt, endedAt: Date.now() };
      }),
    ),
});

export const holder = workflow({
  id: "holder",
  run: (_, ctx) => locks["p-limit"](() => ctx.waitForSignal("release")),
});

export const sleeper = workflow({ id: "sleeper", run: (_, ctx) => ctx.sleep("nap", "1500ms") });

export const hung = workflow({
  id: "hung",
  async run(_, ctx) {
    await ctx.step("charge", { compensate: () => console.log("refunded") }, () => 1);
    await new Promise(() => {});
  },
});

export const inside = workflow({
  id: "inside",
  run: (_, ctx) => ctx.step("call", ({ attempt }) => locks["p-limit"](() => attempt)),
});
