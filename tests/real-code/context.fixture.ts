import { AsyncLocalStorage } from "node:async_hooks";
import { context, createContextKey } from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import { workflow } from "@stepwell/sdk";
import PQueue from "p-queue";
import * as z from "zod";

const current = new AsyncLocalStorage<string>();
const who = () => current.getStore() ?? "nobody";

export const steps = workflow({
  id: "steps",
  run: (user: string, ctx) =>
    current.run(user, async () => {
      const seen: string[] = [];
      for (let i = 0; i < 5; i++) seen.push(await ctx.step("who", who));
      return seen;
    }),
});

/** More than may be in flight, so that the last are started by the end of another. */
export const branches = workflow({
  id: "branches",
  run: (count: number, ctx) =>
    Promise.all(Array.from({ length: count }, (_, i) => current.run(`b${i}`, () => ctx.step(`b${i}`, who)))),
});

/** Has no store of its own, beside runs that set theirs for good. */
export const bystander = workflow({
  id: "bystander",
  async run(sets: string | undefined, ctx) {
    const seen = [who()];
    if (sets) current.enterWith(sets);
    seen.push(await ctx.step("timer", () => new Promise<string>((resolve) => setTimeout(() => resolve(who()), 1))));
    return seen;
  },
});

/** Logs the store at each way in which the engine calls a function. */
export const everywhere = workflow({
  id: "everywhere",
  retry: { initial: 1 },
  run: (user: string, ctx) =>
    current.run(user, async () => {
      const say = (where: string) => ctx.log.info(`${where}: ${who()}`);
      await ctx.step("retried", { compensate: () => say("compensate") }, ({ attempt }) => {
        say(`attempt ${attempt}`);
        current.enterWith("the attempt before");
        if (attempt === 1) throw new Error("Again");
      });
      await ctx.step("alone", { isolate: true }, () => say("alone"));
      await ctx.poll("poll", () => say("poll") ?? true, { every: 1 });
      await ctx.parallel([1], () => ctx.step("item", () => say("item")));
      const aborted = ctx.step("slow", { timeout: 20, retry: { maxAttempts: 1 } }, ({ signal }) => {
        return new Promise((resolve) => signal.addEventListener("abort", () => resolve(say("abort"))));
      });
      await aborted.catch(() => {});
      const schema = z.unknown().transform(who);
      ctx.log.info(`schema: ${await ctx.waitForSignal("go", { schema })}`);
      ctx.log.info(`child: ${(await ctx.invoke(bystander, undefined)).join()}`);
      throw new Error("Undo");
    }),
});

const manager = new AsyncLocalStorageContextManager().enable();
const TRACE = createContextKey("trace");

export const traced = workflow({
  id: "traced",
  run: (trace: string, ctx) =>
    manager.with(context.active().setValue(TRACE, trace), () =>
      ctx.step("span", () => manager.active().getValue(TRACE)),
    ),
});

/** It calls each task in the async context of the one before. */
const queue = new PQueue({ concurrency: 1 });

export const queued = workflow({
  id: "queued",
  async run(user: string, ctx) {
    await ctx.step("inside", () =>
      queue.add(async () => {
        await new Promise((resolve) => setTimeout(resolve, 10));
        console.log(`console of ${user}`);
        ctx.log.info(`log of ${user}`);
      }),
    );
    return queue.add(() => ctx.step("around", () => user));
  },
});
