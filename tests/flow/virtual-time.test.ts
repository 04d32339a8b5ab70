import { createTestEngine } from "@stepwell/infra/testing";
import { workflow } from "@stepwell/sdk";
import { describeBundle } from "@stepwell/step-runner/executor";
import { describe, expect, test } from "vitest";

// What needs exact times or days to pass runs on the real actors with a virtual clock.
const MINUTE = 60_000;
const minutesOf = (runs: any[], from: number) =>
  runs.filter((run) => run.startedAt !== null).map((run) => Math.floor((run.startedAt - from) / MINUTE));

test("no period holds more starts than the throttle allows, and keys are apart", async () => {
  const paced = workflow({
    id: "paced",
    throttle: { limit: 2, period: "10m", key: (key: string) => key },
    run: (_: string) => 1,
  });
  const engine = createTestEngine({ workflows: [paced] });
  const from = engine.now();
  await engine.start(paced, "a");
  await engine.advance("9m");
  for (const key of "aaaab") await engine.start(paced, key);
  expect((await engine.runs())[2]!.waitingOn).toMatchObject({ type: "throttle", name: "a" });
  await engine.advance("1h");
  expect(minutesOf(await engine.runs(), from)).toEqual([0, 9, 10, 19, 20, 9]);
});

test("a debounce runs the last input once triggers stop, or at its maxWait", async () => {
  const calm = workflow({ id: "calm", debounce: { period: "3m", maxWait: "7m" }, run: (n: number) => n });
  const engine = createTestEngine({ workflows: [calm] });
  const from = engine.now();
  for (let n = 0; n < 6; n++) {
    await engine.start(calm, n);
    await engine.advance("2m");
  }
  await engine.advance("1h");
  const runs = await engine.runs();
  expect(runs.map((run) => run.output ?? run.error?.code)).toEqual([
    "superseded",
    "superseded",
    "superseded",
    3,
    "superseded",
    5,
  ]);
  expect(minutesOf(runs, from)).toEqual([7, 13]);
});

test("delay, debounce, concurrency and throttle combine, in that order", async () => {
  const all = workflow({
    id: "all",
    debounce: { period: "1m", key: (key: string) => key },
    concurrency: { limit: 1 },
    throttle: { limit: 1, period: "30m" },
    run: (_: string, ctx) => ctx.sleep("work", "10m"),
  });
  const engine = createTestEngine({ workflows: [all] });
  await engine.start(all, "first");
  const run = await engine.start(all, "second", { delay: "2m" });
  const waits = [];
  for (const step of ["90s", "1m", "5m", "10m", "15m"]) {
    await engine.advance(step);
    waits.push((await run.get()).waitingOn?.type);
  }
  expect(waits).toEqual(["delay", "debounce", "concurrency", "throttle", "sleep"]);
});

test("two runs whose children wait for each other's slots are freed by turning one child away", async () => {
  const crossed = workflow({
    id: "crossed",
    concurrency: { limit: 1, key: ([key]: string[]) => key! },
    async run([, ...rest]: string[], ctx): Promise<unknown> {
      await ctx.sleep("let the other start", "1s");
      return rest.length > 0 ? ctx.invoke(crossed as any, rest) : "done";
    },
  });
  const engine = createTestEngine({ workflows: [crossed] });
  const runs = [await engine.start(crossed, ["a", "b"]), await engine.start(crossed, ["b", "a"])];
  const ends = [await runs[0]!.ended(), await runs[1]!.ended()];
  expect(ends.map((run) => run.output ?? run.error?.code).sort()).toEqual(["deadlock", "done"]);
});

test("a parent that can still move by itself is not taken for deadlocked", async () => {
  const hopeful = workflow({
    id: "hopeful",
    concurrency: { limit: 1 },
    run: async (isChild: boolean, ctx): Promise<unknown> =>
      isChild || Promise.race([ctx.invoke(hopeful as any, true), ctx.sleep("give up", "1h")]),
  });
  const engine = createTestEngine({ workflows: [hopeful] });
  await engine.start(hopeful, false);
  await engine.advance("2h");
  expect((await engine.runs()).map((run) => run.status)).toEqual(["completed", "completed"]);
});

test.each([
  ["skip", [10, 40]],
  ["queue", [10, 35]],
  ["allow", [10, 20, 30, 40, 50]],
] as const)("a schedule whose runs overlap, with overlap %s", async (overlap, minutes) => {
  const slow = workflow({ id: "slow", schedule: { every: "10m", overlap }, run: (_, ctx) => ctx.sleep("work", "25m") });
  const engine = createTestEngine({ workflows: [slow], schedules: true });
  const from = engine.now();
  await engine.advance("55m");
  expect(minutesOf(await engine.runs(), from)).toEqual(minutes);
});

test("a wait sees the environment's events for a day back, and each run gets its own copy", async () => {
  const late = workflow({
    id: "late",
    async run(hours: number, ctx) {
      await ctx.sleep("away", `${hours}h`);
      return ctx.waitForEvent("ping", { timeout: 0 });
    },
  });
  const engine = createTestEngine({ workflows: [late] });
  const runs = [await engine.start(late, 1), await engine.start(late, 23), await engine.start(late, 25)];
  await engine.sendEvent("ping", "heard");
  await engine.advance("2d");
  expect(await Promise.all(runs.map((run) => run.result()))).toEqual(["heard", "heard", null]);
});

describe("a bundle is refused", () => {
  const run = () => 1;
  test.each([
    [{ schedule: { cron: "61 * * * *" } }, 'schedule.cron is "61 * * * *"'],
    [{ schedule: { cron: "0 0 31 2 *" } }, "it never fires"],
    [{ schedule: { cron: "0 0 * * *", timezone: "Mars/Olympus" } }, "no time zone"],
    [{ schedule: { every: "often" } }, 'schedule.every is "often"'],
    [{ concurrency: { limit: 0 } }, "concurrency.limit is 0"],
    [{ concurrency: { limit: 1, strategy: "drop" } }, "Use one of: queue, cancel-oldest, reject"],
  ])("for %j", (options, cause) => {
    expect(() => describeBundle({ bad: workflow({ id: "bad", run, ...(options as object) }) })).toThrow(cause);
  });
});
