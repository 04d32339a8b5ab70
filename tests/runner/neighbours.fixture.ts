import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { workflow } from "@stepwell/sdk";
import { report } from "../harness/report.ts";

const once = { retry: { maxAttempts: 1 } };

function compute(ms: number): void {
  for (const end = performance.now() + ms; performance.now() < end; );
}

/** A step that the ledger can hold, and that then awaits a few timers. */
export const innocent = workflow({
  id: "innocent",
  run: ({ ledger, name, timeout }: any, ctx) =>
    ctx.step("wait", { ...once, timeout }, async ({ attempt }) => {
      await report(ledger, name);
      for (let turn = 0; turn < 3; turn++) await sleep(5);
      return { pid: process.pid, attempt };
    }),
});

const deaths: Record<string, () => unknown> = {
  exit: () => process.exit(7),
  uncaught: () => new Promise(() => setTimeout(() => JSON.parse("{"))),
  // With no listener left, the process cannot say who ended it.
  silent: () => process.removeAllListeners("exit").exit(7),
};

export const culprit = workflow({
  id: "culprit",
  run: ({ ledger, name, death }: any, ctx) =>
    ctx.step("die", once, async () => {
      await report(ledger, name);
      await sleep(300);
      await deaths[death]!();
    }),
});

/** Computes in `slices`, at once or after the ledger has answered, with a timer after each. */
export const hog = workflow({
  id: "hog",
  run: ({ ledger, name, slices, timeout }: any, ctx) =>
    ctx.step("compute", { ...once, timeout }, async () => {
      if (name) await report(ledger, name);
      for (const ms of slices) {
        compute(ms);
        await sleep(5);
      }
      await sleep(20);
      return { pid: process.pid };
    }),
});

/** Stays in its step for a time, with no ledger. */
export const napper = workflow({
  id: "napper",
  run: ({ ms, death }: any, ctx) =>
    ctx.step("nap", { ...once, timeout: 2 * ms }, () => sleep(ms).then(() => void deaths[death]?.())),
});

/** Its steps have all begun when the last blocks the process, for longer than the timeout of the others. */
export const crowded = workflow({
  id: "crowded",
  async run({ awaitsFirst, ms }: any, ctx) {
    const wait = async () => {
      for (let turn = 0; turn < 3; turn++) await sleep(30);
      return process.pid;
    };
    const neighbours = Array.from({ length: 20 }, () => ctx.step("wait", { ...once, timeout: "1s" }, wait));
    const blocker = ctx.step("compute", once, async () => {
      if (awaitsFirst) await sleep(1);
      compute(ms);
      return process.pid;
    });
    return Promise.all([...neighbours, blocker]);
  },
});

/** Hashes for `turns` turns or for `ms`, and gives the number of turns. */
export const counter = workflow({
  id: "counter",
  run: ({ turns = Infinity, ms = Infinity }: any, ctx) =>
    ctx.step("count", () => {
      const block = Buffer.alloc(100_000);
      let turn = 0;
      for (const end = performance.now() + ms; turn < turns && performance.now() < end; turn++)
        createHash("sha256").update(block).digest();
      return turn;
    }),
});
