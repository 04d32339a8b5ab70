import { workflow } from "@stepwell/sdk";
import { report } from "../harness/report.ts";
import { rich } from "./rich.fixture.ts";

type Input = { ledger: string; tag: string };

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

/** Where each workflow stands when the server is killed. */
const checkpoint = (ctx: any, { ledger, tag }: Input) =>
  ctx.step("checkpoint", () => report(ledger, `${tag} checkpoint`));

export const race = workflow({
  id: "race",
  async run(input: Input & { sleepFirst: boolean; sleep: string }, ctx) {
    const sleep = ctx.sleep("deadline", input.sleep).then(() => "sleep");
    const event = ctx.waitForEvent("answer").then(() => "event");
    const winner = await Promise.race(input.sleepFirst ? [sleep, event] : [event, sleep]);
    const recorded = await ctx.step("winner", () => winner);
    await Promise.all([sleep, event]);
    await checkpoint(ctx, input);
    return { winner, recorded };
  },
});

export const branches = workflow({
  id: "branches",
  async run(input: Input, ctx) {
    const branch = async (name: string) => {
      const first = await ctx.step("first", () => pause(Math.random() * 80).then(() => `${name}1`));
      return [first, await ctx.step("second", () => pause(Math.random() * 80).then(() => `${name}2`))];
    };
    const plain = await Promise.all(["a", "b", "c"].map(branch));
    const scoped = await ctx.parallel(["x", "y", "z"], (name) => pause(Math.random() * 50).then(() => branch(name)));
    await checkpoint(ctx, input);
    return [...plain, ...scoped].flat();
  },
});

export const guarded = workflow({
  id: "guarded",
  async run(input: Input, ctx) {
    try {
      await ctx.sleep("nap", "1500ms");
      await checkpoint(ctx, input);
    } catch {
      await report(input.ledger, "guarded catch");
    } finally {
      await report(input.ledger, "guarded finally");
    }
  },
});

export const loop = workflow({
  id: "loop",
  async run(input: Input, ctx) {
    const results = [];
    for (let i = 0; i < 50; i++) results.push(await ctx.step("same", () => i * i));
    await checkpoint(ctx, input);
    return results;
  },
});

export const chatty = workflow({
  id: "chatty",
  async run(input: Input, ctx) {
    const seen = [];
    for (const i of [1, 2, 3]) {
      ctx.log.info(`before ${i}`);
      const drawn = [ctx.now(), ctx.random(), ctx.randomUUID()];
      // What a step draws must not move the body's sequence.
      seen.push({ drawn, recorded: await ctx.step("record", () => ctx.random() + ctx.now() > 0 && drawn) });
      await ctx.sleep("nap", i === 2 ? "1200ms" : "20ms");
      console.warn("after %d", i);
    }
    await checkpoint(ctx, input);
    return seen;
  },
});

export const long = workflow({
  id: "long",
  async run(input: Input, ctx) {
    let sum = 0;
    for (let i = 1; i <= 5_000; i++) {
      sum += await ctx.step("add", () => i);
      if (i === 2_500) await checkpoint(ctx, input);
      if (i === 4_500) await ctx.step("again", () => report(input.ledger, "long again"));
    }
    return sum;
  },
});

export const drowsy = workflow({
  id: "drowsy",
  async run(input: Input, ctx) {
    for (let i = 1; i <= 200; i++) {
      await ctx.sleep("wink", 1);
      if (i === 100) await checkpoint(ctx, input);
    }
    return "awake";
  },
});

export const mailbox = workflow({
  id: "mailbox",
  async run(input: Input, ctx) {
    await checkpoint(ctx, input);
    const got = [];
    for (let i = 0; i < 3; i++) got.push(await ctx.waitForSignal("mail"), await ctx.waitForEvent("mail"));
    return [...got, await ctx.waitForSignal("mail", { timeout: 50 }), await ctx.waitForEvent("mail", { timeout: 50 })];
  },
});

export const sleepyChild = workflow({
  id: "sleepy-child",
  async run(input: Input, ctx) {
    await ctx.sleep("nap", "50ms");
    await checkpoint(ctx, input);
    await ctx.sleep("nap", "50ms");
    return "child";
  },
});

export const sleepyParent = workflow({
  id: "sleepy-parent",
  async run(input: Input, ctx) {
    await ctx.sleep("nap", "1200ms");
    return `parent of ${await ctx.invoke(sleepyChild, input)}`;
  },
});

export const echo = workflow({ id: "echo", run: (value: unknown, ctx) => ctx.step("echo", () => value) });

export const values = workflow({
  id: "values",
  async run(input: Input & { value: unknown }, ctx) {
    const step = await ctx.step("make", () => rich());
    const child = await ctx.invoke(echo, input.value);
    const event = await ctx.waitForEvent("value");
    const live = await ctx.step("as seen live", () => structuredClone([step, child, event].map(describe)));
    step.map.set("changed", 0n);
    await checkpoint(ctx, input);
    step.map.delete("changed");
    return { input: input.value, step, child, event, live, replayed: [step, child, event].map(describe) };
  },
});

function describe(value: any) {
  return Object.entries(value).map(([key, item]) => `${key}: ${Object.prototype.toString.call(item)}`);
}

class CardError extends Error {
  override name = "CardError";
  code = "declined";
  at = new Date(5);
}

export const declines = workflow({
  id: "declines",
  retry: { maxAttempts: 1 },
  run: (_, ctx) =>
    ctx.step("charge", () => Promise.reject(new CardError("No funds", { cause: new RangeError("too low") }))),
});

export const errors = workflow({
  id: "errors",
  retry: { maxAttempts: 1 },
  async run(input: Input, ctx) {
    const fieldsOf = (error: any) => [
      error.name,
      error.message,
      error.code,
      error.at,
      error.cause.name,
      error.cause.message,
    ];
    const own = await ctx
      .step("charge", () => Promise.reject(new CardError("No funds", { cause: new RangeError("too low") })))
      .catch(fieldsOf);
    const child = await ctx.invoke(declines, undefined).catch(fieldsOf);
    const live = await ctx.step(`branch ${own[0]}`, () => [own, child]);
    await checkpoint(ctx, input);
    return { live, replayed: [own, child] };
  },
});

export const large = workflow({
  id: "large",
  async run(input: Input, ctx) {
    const small = await ctx.step("3 MB", () => '"é😀\\'.repeat(375_000));
    const largest = await ctx.step("16 MiB", () => "x".repeat(16 * 1024 * 1024 - 2));
    await checkpoint(ctx, input);
    return [small === '"é😀\\'.repeat(375_000), largest.length];
  },
});

export const ordinary = workflow({
  id: "ordinary",
  async run(input: Input, ctx) {
    const signal = ctx.waitForSignal("go");
    const slowBranch = pause(1_500).then(() =>
      ctx.step("after the timer", () => report(input.ledger, "ordinary timer")),
    );
    const [go] = await Promise.all([signal, slowBranch]);
    await pause(30);
    await checkpoint(ctx, input);
    return go;
  },
});

export const fickle = workflow({
  id: "fickle",
  async run(input: Input, ctx) {
    await ctx.step(`pass ${await report(input.ledger, "fickle pass")}`, () => "recorded");
    await checkpoint(ctx, input);
  },
});
