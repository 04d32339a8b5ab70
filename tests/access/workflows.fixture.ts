import { endpoint, FatalError, workflow } from "@stepwell/sdk";
import * as z from "zod";
import { report } from "../harness/report.ts";

export const echo = workflow({ id: "echo", run: (input, ctx) => ctx.step("echo", () => input) });

export const size = workflow({ id: "size", run: async (input) => JSON.stringify(input).length });

export const typed = workflow({
  id: "typed",
  input: z.object({ order: z.object({ quantity: z.number().int().min(1) }) }),
  run: async ({ order }) => order.quantity,
});

export const waits = workflow({ id: "waits", run: (_, ctx) => ctx.waitForSignal("go") });

export const listens = workflow({ id: "listens", run: (_, ctx) => ctx.waitForEvent("paid") });

export const callback = workflow({
  id: "callback",
  async run(_, ctx) {
    const token = await ctx.createToken("approval");
    await ctx.step("url", () => token.url);
    return token.wait();
  },
});

export const fails = workflow({
  id: "fails",
  run: (_, ctx) =>
    ctx.step("fail", () => {
      throw new FatalError("It failed.");
    }),
});

export const holds = workflow({
  id: "holds",
  run: ({ ledger, name }: { ledger: string; name: string }, ctx) => ctx.step("hold", () => report(ledger, name)),
});

export const variable = workflow({
  id: "variable",
  run: (name: string, ctx) => ctx.step("read", () => [...(process.env[name] ?? "unset")].reverse().join("")),
});

export const leaks = workflow({
  id: "leaks",
  run: (name: string, ctx) =>
    ctx.step("leak", () => {
      console.log(`connecting with ${process.env[name]}`);
      throw new FatalError(`refused ${process.env[name]}`);
    }),
});

const text = (length: number) => "a".repeat(length);

/** Meets one of the limits that only a workflow's code can meet. */
export const meets = workflow({
  id: "meets",
  async run({ limit, size }: { limit: string; size: number }, ctx) {
    const attempts: Record<string, () => unknown> = {
      "a step's output": () => ctx.step("large", () => text(size - 2)).then(() => {}),
      "a run's output": () => text(size - 2),
      "a step's depth": () => ctx.step("deep", () => JSON.parse(`${"[".repeat(size)}${"]".repeat(size)}`)),
      "a step's time": () => ctx.step("long", { timeout: size }, () => {}),
      "a step's name": () => ctx.step(text(size), () => {}),
      "a sleep's name": () => ctx.sleep(text(size), 0),
      "a signal's name": () => ctx.waitForSignal(text(size), { timeout: 0 }),
      "a log line": () => ctx.log.info(text(size)),
      "a sleep": () => ctx.sleep("long", size),
    };
    return attempts[limit]!();
  },
});

export const yearly = workflow({
  id: "yearly",
  schedule: { every: "365d", overlap: "allow" },
  run: async () => "tick",
});

export const hook = endpoint({ id: "hook", run: async () => new Response("hooked") });
