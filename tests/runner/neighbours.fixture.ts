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
