import { FatalError, RetryableError, workflow } from "@stepwell/sdk";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { createTestEngine, testWorkflow } from "./index.ts";

const DAY = 86_400_000;

const order = workflow({
  id: "order",
  input: z.object({ orderId: z.string() }),
  async run({ orderId }, ctx) {
    const charge = await ctx.step(
      "charge",
      { compensate: () => Promise.reject(new Error("no network")) },
      (): { id: string } => {
        throw new Error("no network");
      },
    );
    const approval = await ctx.waitForEvent<{ by: string }>("approved", { match: { orderId }, timeout: "3d" });
    if (!approval) throw new FatalError("Nobody approved it");
    await ctx.sleep("cooling off", "30d");
    return { charge: charge.id, by: approval.by };
  },
});

describe.each([false, true])("with replayEveryStep %s", (replayEveryStep) => {
  const stubs = { steps: { charge: () => ({ id: "ch_1" }) } };

  test("stubs steps, follows a script and skips a month", async () => {
    const script = [
      { after: "1d", event: "approved", payload: { orderId: "other", by: "nobody" } },
      { after: "2d", event: "approved", payload: { orderId: "o1", by: "ops" } },
    ];
    const result = await testWorkflow(order, { orderId: "o1" }, { stubs, script, replayEveryStep });
    expect(result).toMatchObject({ status: "completed", output: { charge: "ch_1", by: "ops" } });
    expect(Math.floor(result.elapsedMs / DAY)).toBe(32);
  });

  test("times a wait out, and runs a stubbed compensation", async () => {
    const refunded: unknown[] = [];
    const compensations = { charge: (output: unknown) => refunded.push(output) };
    const result = await testWorkflow(
      order,
      { orderId: "o1" },
      { stubs: { ...stubs, compensations }, replayEveryStep },
    );
    expect(result).toMatchObject({ status: "failed", error: { name: "FatalError", message: "Nobody approved it" } });
    expect(refunded).toEqual([{ id: "ch_1" }]);
  });

  test("runs children, isolated steps, tokens and signals", async () => {
    const child = workflow({
      id: "child",
      run: (n: number, ctx) => ctx.step("double", { isolate: true }, () => n * 2),
    });
    const parent = workflow({
      id: "parent",
      async run(_: undefined, ctx) {
        const token = await ctx.createToken<number>("answer");
        return [await ctx.invoke(child, (await token.wait()) ?? 0), await ctx.waitForSignal("go")];
      },
    });
    const script = [
      { signal: "go", payload: new Date(7) },
      { after: "1h", token: "answer", payload: 21 },
    ];
    expect((await testWorkflow(parent, undefined, { workflows: { child }, script, replayEveryStep })).output).toEqual([
      42,
      new Date(7),
    ]);
  });
});

test("a replay after every step exposes a body that cannot be replayed", async () => {
  let passes = 0;
  const fickle = workflow({
    id: "fickle",
    async run(_: undefined, ctx) {
      await ctx.step(`step ${++passes}`, () => 1);
      await ctx.step("last", () => 2);
    },
  });
  expect((await testWorkflow(fickle, undefined)).status).toBe("completed");
  expect((await testWorkflow(fickle, undefined, { replayEveryStep: true })).error).toMatchObject({
    code: "REPLAY_DIVERGED",
    step: "step 2",
  });
});

test("a run that waits for something nobody sends says so instead of hanging", async () => {
  const stuck = workflow({ id: "stuck", run: (_: undefined, ctx) => ctx.waitForSignal("never") });
  await expect(testWorkflow(stuck, undefined)).rejects.toThrow('Waiting for the signal "never"');
});

test("backoff grows by its factor up to its cap, with jitter, and an error can set it", async () => {
  const retried = workflow({
    id: "retried",
    retry: { maxAttempts: 7, initial: "1m", factor: 3, maxDelay: "20m" },
    run: (_: undefined, ctx) =>
      ctx.step("flaky", ({ attempt }) => {
        throw attempt === 6 ? new RetryableError("later", { retryAfter: "5h" }) : new Error(`try ${attempt}`);
      }),
  });
  const { steps, error } = await testWorkflow(retried, undefined);
  const history = steps[0]!.history;
  const minutes = history.slice(1).map((attempt, i) => (attempt.startedAt - history[i]!.completedAt!) / 60_000);
  for (const [i, nominal] of [1, 3, 9, 20, 20].entries()) {
    expect(minutes[i]).toBeGreaterThanOrEqual(nominal * 0.8);
    expect(minutes[i]).toBeLessThanOrEqual(Math.min(20, nominal * 1.1));
  }
  expect(minutes[3]).not.toBe(minutes[4]);
  expect(minutes[5]).toBe(300);
  expect(history.map((attempt) => attempt.error?.message)).toEqual([
    "try 1",
    "try 2",
    "try 3",
    "try 4",
    "try 5",
    "later",
    "try 7",
  ]);
  expect(error).toMatchObject({ message: "try 7", step: "flaky" });
});

test("the clock can be moved by hand, and schedules fire on the way", async () => {
  const nightly = workflow({
    id: "nightly",
    schedule: { cron: "0 3 * * *", timezone: "Europe/Paris" },
    run: (_, ctx) => new Date(ctx.now()).toISOString(),
  });
  const engine = createTestEngine({ workflows: { nightly }, schedules: true, startAt: new Date("2027-01-01T00:00Z") });
  await engine.advance("2d");
  expect((await engine.runs()).map((run) => run.output)).toEqual([
    "2027-01-01T02:00:00.000Z",
    "2027-01-02T02:00:00.000Z",
  ]);
});

test("an event that is too large to be routed in one turn arrives with no time passing", async () => {
  const sized = workflow({ id: "sized", on: { event: "news" }, run: (text: string) => text.length });
  const engine = createTestEngine({ workflows: [sized] });
  const startedAt = engine.now();
  await engine.sendEvent("news", "x".repeat(1_100_000));
  expect([(await engine.runs())[0]?.output, engine.now()]).toEqual([1_100_000, startedAt]);
  engine.close();
});
