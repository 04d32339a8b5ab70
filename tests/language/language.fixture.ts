import { FatalError, RetryableError, workflow } from "@stepwell/sdk";
import * as z from "zod";
import { FatalError as OtherCopy } from "../../sdk/dist/index.js";
import { report } from "../harness/report.ts";
import { explode } from "./helper.fixture.ts";

export * from "./ending.fixture.ts";

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
const quick = { initial: 1 };

export const overtake = workflow({
  id: "overtake",
  run: (ledger: string, ctx) =>
    Promise.all([
      ctx.step("A", () => report(ledger, "A")).then(() => ctx.step("B", () => report(ledger, "B"))),
      ctx.step("C", () => report(ledger, "C")),
    ]),
});

export const quickWin = workflow({
  id: "quick-win",
  concurrency: { limit: 1 },
  run: (_, ctx) =>
    Promise.race([
      ctx.waitForEvent("rarely", { timeout: "4h" }),
      ctx.sleep("long", "4h"),
      ctx.step("quick", () => "step"),
    ]),
});

export const forgetful = workflow({
  id: "forgetful",
  run(ledger: string, ctx) {
    ctx
      .step("not awaited", () => report(ledger, "not awaited"))
      .then(() => ctx.step("too late", () => report(ledger, "too late")));
    return "returned";
  },
});

class OutOfStock extends FatalError {}

export const failing = workflow({
  id: "failing",
  retry: quick,
  async run(_, ctx) {
    const attempts = {
      bare: () => Promise.reject(new FatalError()),
      subclass: () => Promise.reject(new OutOfStock("none left")),
      "other copy": () => Promise.reject(new OtherCopy("from elsewhere")),
      ordinary: () => Promise.reject(new Error("again")),
      "five tries": () => Promise.reject(new RetryableError("busy", { retryAfter: 1, maxAttempts: 5 })),
      "not an error": () => Promise.reject("just text"),
      unstorable: () => ({ list: [{ run() {} }] }),
      "too large": () => "x".repeat(16 * 1024 * 1024 - 1),
      nested: () => ctx.sleep("inside", 1),
    };
    const settled = await Promise.allSettled(Object.entries(attempts).map(([name, fn]) => ctx.step<unknown>(name, fn)));
    return settled.map((one) => one.status);
  },
});

export const recovering = workflow({
  id: "recovering",
  async run(_, ctx) {
    const keys: string[] = [];
    const slow = await ctx.step(
      "slow",
      { timeout: "100ms", retry: quick },
      async ({ attempt, signal, idempotencyKey }) => {
        keys.push(idempotencyKey);
        if (attempt === 1) await new Promise((resolve) => signal.addEventListener("abort", resolve));
        return { attempt, keys: new Set(keys).size, idempotencyKey };
      },
    );
    const other = await ctx.step("other", ({ idempotencyKey }) => idempotencyKey);
    const any = await Promise.any([
      ctx.step("no", { retry: { maxAttempts: 1 } }, explode),
      ctx.step("yes", () => pause(30).then(() => "yes")),
    ]);
    return { attempt: slow.attempt, keys: slow.keys, distinct: other !== slow.idempotencyKey, any };
  },
});

export const patient = workflow({
  id: "patient",
  run: (_, ctx) => ctx.step("flaky", { retry: { initial: "2h" } }, explode),
});

export const throwing = workflow({
  id: "throwing",
  retry: { maxAttempts: 1 },
  run: (inStep: boolean, ctx) => (inStep ? ctx.step("helper", () => explode()) : explode()),
});

export const waiting = workflow({
  id: "waiting",
  async run(_, ctx) {
    const schema = z.object({ order: z.object({ id: z.number() }), total: z.coerce.number() });
    const [first, second] = await Promise.all([
      ctx.waitForEvent("paid", { match: { "order.id": 7 }, schema }),
      ctx.waitForEvent("paid", { match: { "order.id": 7 } }),
    ]);
    const empty = await ctx.waitForSignal("empty");
    const late = await ctx.waitForSignal("late", { timeout: "50ms" });
    await ctx.sleep("until", new Date(ctx.now() + 20));
    return { first, second, empty: typeof empty, late, other: await ctx.waitForEvent("paid") };
  },
});

export const loser = workflow({
  id: "loser",
  async run(cancel: boolean, ctx) {
    const lost = ctx.waitForSignal("note");
    await Promise.race([lost, ctx.sleep("short", 1)]);
    if (cancel) lost.cancel();
    return { next: await ctx.waitForSignal("note"), lost: await lost };
  },
});

export const callback = workflow({
  id: "callback",
  async run(ledger: string, ctx) {
    const expired = await ctx.createToken("expired", { timeout: "10ms" });
    const token = await ctx.createToken("approval");
    await ctx.step("hand out", () => report(ledger, `url ${ctx.run.id} ${token.url} ${expired.url}`));
    return [await expired.wait(), await token.wait()];
  },
});

export const polling = workflow({
  id: "polling",
  async run(ledger: string, ctx) {
    const ready = await ctx.poll("ready", async () => (await report(ledger, "poll")) >= 3 && "ready", {
      every: "10ms",
    });
    const counted = await ctx.poll("counted", async () => (await report(ledger, "counted")) < 0, {
      every: 1,
      maxAttempts: 4,
    });
    return [ready, counted, await ctx.poll("timed", () => false, { every: "20ms", timeout: "50ms" })];
  },
});

export const fibonacci = workflow({
  id: "fibonacci",
  async run(n: number, ctx): Promise<number> {
    if (n < 2) return ctx.step("base", () => n);
    const [a, b] = await Promise.all([ctx.invoke(fibonacci as any, n - 1), ctx.invoke(fibonacci as any, n - 2)]);
    return Number(a) + Number(b);
  },
});

export const limited = workflow({
  id: "limited",
  async run(_, ctx) {
    let running = 0;
    let most = 0;
    const work = async (n: number) => {
      most = Math.max(most, ++running);
      await pause(40 - 4 * n);
      running--;
      return n * 10;
    };
    const results = await ctx.parallel([1, 2, 3, 4, 5, 6, 7], (n) => ctx.step("work", () => work(n)), {
      concurrency: 3,
    });
    return { results, most: await ctx.step("most", () => most) };
  },
});

export const crowd = workflow({
  id: "crowd",
  async run(_, ctx) {
    let running = 0;
    let most = 0;
    const full = Promise.withResolvers<void>();
    const work = async () => {
      most = Math.max(most, ++running);
      if (running === 1_000) setTimeout(full.resolve, 50);
      await full.promise;
      running--;
    };
    const results = await Promise.all(Array.from({ length: 1_200 }, () => ctx.step("work", work)));
    return [results.length, most];
  },
});

export const streaming = workflow({
  id: "streaming",
  run: (ledger: string, ctx) =>
    ctx.step("write", { retry: quick }, async ({ attempt }) => {
      for (const chunk of attempt === 1 ? "ab" : "xyz") ctx.stream("text").write(chunk);
      if (attempt > 1) return;
      await report(ledger, "streamed");
      throw new Error("cut short");
    }),
});

export const reporting = workflow({
  id: "reporting",
  async run(_, ctx) {
    await ctx.step("hot loop", () => {
      for (let i = 1; i <= 200_000; i++) ctx.progress(i, 200_000, "counting");
      ctx.log.error("with data", { at: new Date(0), handler() {} });
      console.log("é".repeat(40_000));
    });
    const frozen = Object.isFrozen(ctx.context) && Object.isFrozen(ctx.context.user);
    return { run: ctx.run, context: ctx.context, frozen };
  },
});

export const parsed = workflow({
  id: "parsed",
  input: z.object({
    cents: z.number().transform((euros) => euros * 100),
    id: z.string().default(() => crypto.randomUUID()),
    even: z
      .number()
      .refine((n) => n % 2 === 0, "must be even")
      .optional(),
  }),
  output: z.object({
    cents: z.number().max(1_000).transform(String),
    same: z.boolean(),
    unit: z.string().default("ct"),
  }),
  async run(input, ctx) {
    const id = await ctx.step("id", () => input.id);
    await ctx.sleep("past the linger", "1200ms");
    return { cents: input.cents, same: id === input.id };
  },
});

export const strange = workflow({
  id: "strange",
  run: (names: string[], ctx) => Promise.all(names.map((name) => ctx.step(name, () => name))),
});
