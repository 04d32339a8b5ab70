import { FatalError, workflow } from "@stepwell/sdk";
import type { Simulator } from "./simulator.ts";

export const SLOTS = 2;
export const THROTTLE = { limit: 2, period: 3_000 };
export const BULK = "x".repeat(300_000);

/** `onStep` is called each time a step's or compensation's function really runs. */
export function createWorkflows(sim: Simulator, onStep: (runId: string, key: string) => void) {
  const work = <T>(ctx: any, name: string, result: (attempt: number) => T, options = {}): Promise<T> =>
    ctx.step(name, options, async ({ attempt }: any) => {
      onStep(ctx.run.id, `step:${name}`);
      await sim.pause(sim.random() < 0.1 ? sim.upTo(8_000) : sim.upTo(30));
      return result(attempt);
    });
  const thrown = (error: Error): never => {
    throw error;
  };

  const mixed = workflow({
    id: "mixed",
    async run(n: number, ctx) {
      const [a, b] = await Promise.all([
        work(ctx, "a", () => n),
        work(ctx, "b", (attempt) => (attempt < 2 ? thrown(new Error("again")) : 10), { isolate: n % 2 === 0 }),
      ]);
      await ctx.sleep("nap", n % 3 === 0 ? "5s" : "100ms");
      return work(ctx, "sum", () => a + b);
    },
  });
  const limited = workflow({
    id: "limited",
    concurrency: { limit: SLOTS, key: () => "one key" },
    run: (n: number, ctx) => work(ctx, "work", () => n),
  });
  return {
    mixed,
    limited,
    parent: workflow({
      id: "parent",
      run: (n: number, ctx) => Promise.all([ctx.invoke(mixed, n), ctx.invoke(limited, n)]),
    }),
    /** Spends its credit in the body and in a step, fills its window, and wakes with a long journal. */
    bulky: workflow({
      id: "bulky",
      async run(n: number, ctx) {
        const write = async () => {
          for (let i = 0; i < 4; i++) await ctx.stream("out").write(BULK);
        };
        await write();
        const text = await ctx.step("write", { isolate: n === 1 }, async () => {
          onStep(ctx.run.id, "step:write");
          await write();
          return BULK;
        });
        await ctx.sleep("nap", "3s");
        return work(ctx, "measure", () => text.length);
      },
    }),
    /** Remote steps side by side, with remote compensations. The last ends only when its signal aborts. */
    scattered: workflow({
      id: "scattered",
      async run(_: number, ctx) {
        const remote = (name: string, options: object) =>
          work(ctx, name, () => name, { ...options, compensate: () => onStep(ctx.run.id, `compensation:${name}`) });
        await Promise.all([remote("first", { machine: "gpu" }), remote("second", { isolate: true })]);
        await ctx.step("endless", { machine: "gpu", timeout: "2h" }, async ({ signal }) => {
          onStep(ctx.run.id, "step:endless");
          await new Promise((resolve) => signal.addEventListener("abort", resolve));
        });
      },
    }),
    throttled: workflow({ id: "throttled", throttle: THROTTLE, run: (n: number) => n }),
    collecting: workflow({
      id: "collecting",
      debounce: { period: "1s", collect: true },
      run: (inputs: number[]) => inputs,
    }),
    newest: workflow({
      id: "newest",
      concurrency: { limit: 1, strategy: "cancel-oldest" },
      run: (n: number, ctx) => work(ctx, "work", () => n),
    }),
    ticking: workflow({ id: "ticking", schedule: { every: "15s" }, run: (_, ctx) => work(ctx, "work", () => 0) }),
    listener: workflow({
      id: "listener",
      async run(count: number, ctx) {
        const heard = [];
        for (let i = 0; i < count; i++) heard.push(await ctx.waitForEvent("news"), await ctx.waitForSignal("mail"));
        return [
          ...heard,
          await ctx.waitForEvent("news", { timeout: "8s" }),
          await ctx.waitForSignal("mail", { timeout: 0 }),
        ];
      },
    }),
    saga: workflow({
      id: "saga",
      async run(_: number, ctx) {
        for (const name of ["first", "second"])
          await work(ctx, name, () => name, { compensate: () => onStep(ctx.run.id, `compensation:${name}`) });
        await Promise.race([ctx.waitForEvent("never"), ctx.sleep("think", "2s")]);
        return work(ctx, "last", () => (ctx.run.id.endsWith("resumed") ? "done" : thrown(new FatalError("declined"))));
      },
    }),
  };
}
