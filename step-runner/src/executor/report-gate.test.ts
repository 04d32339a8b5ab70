import { AsyncLocalStorage } from "node:async_hooks";
import { workflow } from "@stepwell/sdk";
import type { JournalEntry, Report } from "@stepwell/sdk/wire";
import { expect, onTestFinished, test, vi } from "vitest";
import { open, seedOf, turn } from "../service/service.fixture.ts";
import { portableHost } from "./host.ts";
import { createLauncher } from "./launcher.ts";

const KiB = 1024;
const chunk = "x".repeat(100 * KiB);

async function turns(count = 30) {
  while (count-- > 0) await turn();
}

/** Runs a body in the real executor, which gets credit only when the test gives it. */
function launch(run: (ctx: any) => unknown, { maxHeldBytes = 2 ** 28, stored = 0 } = {}) {
  const w = workflow({ id: "w", run: (_, ctx) => run(ctx) });
  const launcher = createLauncher(async () => ({ w }), portableHost(new AsyncLocalStorage()), maxHeldBytes);
  const reports: Report[] = [];
  const asked: Array<() => void> = [];
  const task = { type: "run", run: { ...seedOf("r"), said: { count: stored, before: 0 } }, replayTo: 0 } as const;
  const handle = launcher(
    { ...open("r"), task },
    (report) => reports.push(report),
    (grant) => asked.push(grant),
  );
  const count = (type: Report["type"]) => reports.filter((report) => report.type === type).length;
  async function grantUntil(type: Report["type"]) {
    while (count(type) === 0) {
      asked.shift()?.();
      await turn();
    }
  }
  return { handle, reports, asked, count, grantUntil };
}

test("a quick step asks for no credit", async () => {
  const { count, asked } = launch((ctx) => ctx.step("a", () => ctx.stream("s").write("word")));
  await vi.waitFor(() => expect(count("result")).toBe(1));
  expect(asked).toEqual([]);
});

test.each(["step", "body"])("a %s that awaits its writes goes only as far as its credit", async (where) => {
  let written = 0;
  const write = async (ctx: any) => {
    for (; written < 100; written++) await ctx.stream("s").write(chunk);
  };
  const { count, grantUntil } = launch((ctx) => (where === "body" ? write(ctx) : ctx.step("a", () => write(ctx))));
  await turns();
  expect([written, count("chunk")]).toEqual([10, 11]);
  await grantUntil(where === "body" ? "return" : "result");
  expect(count("chunk")).toBe(100);
});

test("what has no credit is held in order, and a step does not begin before its start has left", async () => {
  let began = false;
  const { reports, count, grantUntil } = launch((ctx) => {
    for (let line = 0; line < 1_000; line++) ctx.log.info(String(line).padEnd(4 * KiB));
    return ctx.step("a", () => (began = true));
  });
  await turns();
  expect([count("log") < 260, began]).toEqual([true, false]);
  await grantUntil("result");
  expect(reports.map((report) => (report.type === "log" ? Number(report.message) : report.type))).toEqual([
    ...Array(1_000).keys(),
    "start",
    "result",
  ]);
});

test("a process holds no more than its budget", async () => {
  const write = (ctx: any) => Array.from({ length: 100 }, () => ctx.stream("s").write(chunk));
  const { count } = launch((ctx) => ctx.step("a", () => void write(ctx)), { maxHeldBytes: 1024 * KiB });
  await turns();
  expect(count("chunk")).toBe(90);
});

test.each(["timeout", "close", "close of the body"])("a write outlasts no %s, and later ones yield", async (end) => {
  let written = 0;
  let isOver = false;
  const write = async (ctx: any) => {
    for (; !isOver; written++) await ctx.stream("s").write(chunk);
  };
  const timeout = end === "timeout" ? 50 : "1m";
  const { handle, count } = launch((ctx) =>
    end === "close of the body" ? write(ctx) : ctx.step("a", { timeout }, () => write(ctx)),
  );
  await turns();
  if (end !== "timeout") handle.close();
  await vi.waitFor(() => expect(written).toBeGreaterThan(50));
  isOver = true;
  expect(count("chunk")).toBeLessThanOrEqual(11);
});

test("a body's writes and outcomes come in one order, whether it waits for room or replays", async () => {
  const journal: JournalEntry[] = [
    { type: "start", seq: 1, at: 0, key: "sleep:nap", kind: "sleep" },
    { type: "settle", seq: 2, at: 0, key: "sleep:nap", outcome: { status: "ok", value: "" } },
  ];
  async function orderOf(stored: number) {
    const order: string[] = [];
    const write = async (ctx: any, name: string) => {
      for (let n = 0; n < 30; n++)
        order.push(
          await ctx
            .stream(name)
            .write(chunk)
            .then(() => name),
        );
    };
    const { handle, grantUntil } = launch(
      (ctx) => Promise.all([ctx.sleep("nap", "1s").then(() => order.push("woke")), write(ctx, "a"), write(ctx, "b")]),
      { stored },
    );
    handle.feed(journal);
    await turns();
    await grantUntil("return");
    return order;
  }
  const live = await orderOf(0);
  expect([await orderOf(25), await orderOf(60)]).toEqual([live, live]);
});

test("a body that goes on after its execution was closed begins no step", async () => {
  const { promise, resolve } = Promise.withResolvers<void>();
  const step = vi.fn();
  const { handle } = launch((ctx) => promise.then(() => ctx.step("late", step)));
  await turns();
  handle.close();
  resolve();
  await turns();
  expect(step).not.toHaveBeenCalled();
});

test("a process's large outputs leave a few at a time, however many there are, and small ones pass them", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const w = workflow({ id: "w", run: (length: number, ctx) => ctx.step("make", () => "x".repeat(length)) });
  const launcher = createLauncher(async () => ({ w }), portableHost(new AsyncLocalStorage()), 1024 * KiB);
  const results: number[] = [];
  const grants = new Map<number, () => void>();
  const handles = [5, 5, 5, 5, 5, 5, 5, 0].map((megabytes, n) =>
    launcher(
      { ...open(`r${n}`), task: { type: "run", run: { ...seedOf("r"), input: `${megabytes}e6` }, replayTo: 0 } },
      ({ type }) => type === "result" && results.push(n),
      (grant) => grants.set(n, grant),
    ),
  );
  await turns();
  expect(results).toEqual([0, 1, 7]);
  grants.get(0)!();
  expect(results.slice(3)).toEqual([2]);
  handles[1]!.close();
  expect(results.slice(3)).toEqual([2, 3]);
  // Their run actors may be away for long.
  vi.advanceTimersByTime(10_000);
  expect(results.slice(3)).toEqual([2, 3, 4, 5]);
  for (const handle of handles) handle.close();
});
