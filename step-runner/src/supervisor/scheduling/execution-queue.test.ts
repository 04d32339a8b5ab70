import type { JournalEntry, Report } from "@stepwell/sdk/wire";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ExecutionQueue } from "./execution-queue.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const settle = (seq: number): JournalEntry => ({
  type: "settle",
  seq,
  at: 0,
  key: "k",
  outcome: { status: "timeout" },
});

function setUp(capacity: number) {
  const started: string[] = [];
  const inner = new Map<string, { report(report: Report): void; fed: JournalEntry[] }>();
  const queue = new ExecutionQueue(
    ({ id }, report) => {
      const fed: JournalEntry[] = [];
      started.push(id);
      inner.set(id, { report, fed });
      return { feed: (entries) => void fed.push(...entries), abort() {}, close() {} };
    },
    { capacity, permitName: "slots" },
  );
  /** The id's first letter is its tenant. */
  function launch(id: string, maxExecuting?: number, task: object = { type: "run", replayTo: 0 }) {
    const reports: Report[] = [];
    const open: any = { id, task, workload: { scope: { tenant: id[0] }, maxExecuting } };
    const handle = queue.launch(open, (report) => reports.push(report));
    return Object.assign(handle, { reports });
  }
  return { queue, started, inner, launch };
}

test("tenants take turns, however long one's queue is", () => {
  const { started, launch } = setUp(1);
  const runs = new Map(["a0", "a1", "a2", "a3", "b0", "b1", "c0"].map((id) => [id, launch(id)]));
  for (let i = 0; i < runs.size; i++) runs.get(started[i])!.close();
  expect(started).toEqual(["a0", "a1", "b0", "c0", "a2", "b1", "a3"]);
});

test("one tenant's long steps cannot take the last permits", () => {
  const { started, launch } = setUp(16);
  for (let i = 0; i < 30; i++) launch(`a${i}`);
  launch("b0");
  expect([started.length, started.at(-1)]).toEqual([15, "b0"]);
});

test("past its quota a tenant's runs queue and say why, and others pass", () => {
  const { started, launch } = setUp(100);
  const [first, , third] = ["a0", "a1", "a2"].map((id) => launch(id, 2));
  launch("b0", 2);
  vi.advanceTimersByTime(250);
  expect(started).toEqual(["a0", "a1", "b0"]);
  expect(third.reports).toEqual([{ type: "queued", reason: "The tenant is at its quota of 2 executing runs." }]);
  first.close();
  expect(started.at(-1)).toBe("a2");
});

test("a short wait is not reported", () => {
  const { launch } = setUp(1);
  const [first, second] = [launch("a0"), launch("a1")];
  first.close();
  vi.advanceTimersByTime(10_000);
  expect(second.reports).toEqual([]);
});

test("a waiting parent lends its permit to its child, and has it back before newer runs", () => {
  const { started, inner, launch } = setUp(100);
  const [parent, child] = ["a-parent", "a-child", "a-later"].map((id) => launch(id, 1));
  inner.get("a-parent")!.report({ type: "idle", seen: 0 });
  parent.feed([settle(1)]);
  expect(inner.get("a-parent")!.fed).toEqual([]);
  child.close();
  expect(inner.get("a-parent")!.fed).toEqual([settle(1)]);
  expect(started).toEqual(["a-parent", "a-child"]);
});

test("an idle report that a result has overtaken frees nothing", () => {
  const { started, inner, launch } = setUp(1);
  const [first] = [launch("a0"), launch("a1")];
  first.feed([settle(1)]);
  inner.get("a0")!.report({ type: "idle", seen: 0 });
  expect(started).toEqual(["a0"]);
});

test("a running step keeps its permit, and a result that nobody collects does not", () => {
  const { started, inner, launch } = setUp(1);
  for (const id of ["a0", "a1"]) launch(id);
  const { report } = inner.get("a0")!;
  report({ type: "start", key: "k", spec: { kind: "step", attempt: 1, timeoutMs: 1 } });
  vi.advanceTimersByTime(60_000);
  report({ type: "result", key: "k", attempt: 1, outcome: { status: "timeout" }, durationMs: 0 });
  vi.advanceTimersByTime(9_000);
  expect(started).toEqual(["a0"]);
  vi.advanceTimersByTime(7_000);
  expect(started).toEqual(["a0", "a1"]);
});

test("a cancel does not wait for a permit", () => {
  const { inner, launch } = setUp(1);
  launch("a0");
  launch("a1").feed([{ type: "stop", seq: 1, at: 0 }]);
  expect(inner.get("a1")!.fed).toHaveLength(1);

  const step = launch("a2", undefined, { type: "step", key: "step:a", attempt: 1 });
  step.abort();
  expect(step.reports).toMatchObject([{ type: "result", outcome: { status: "cancelled" } }]);
  expect(inner.has("a2")).toBe(false);
});

test("a flood is paced while another tenant is active, and only then", () => {
  const { started, launch } = setUp(10_000);
  launch("b0").close();
  for (let i = 0; i < 2_000; i++) launch(`a${i}`);
  expect(started.length).toBeLessThan(100);
  launch("b1");
  expect(started.at(-1)).toBe("b1");
  vi.advanceTimersByTime(3_000);
  expect(started).toHaveLength(2_002);
});

test("a drain hands back what has not begun, and every permit comes back", () => {
  const { queue, inner, launch } = setUp(1);
  const [, queued] = [launch("a0"), launch("a1")];
  queue.refuseQueued("Going.");
  expect(queued.reports).toEqual([{ type: "unavailable", reason: "Going." }]);
  inner.get("a0")!.report({ type: "crashed", reason: "" });
  expect([queue.scheduler.held, queue.scheduler.queued]).toEqual([0, 0]);
});

test("a tenant whose large outputs are not stored yet begins nothing more, and says why", () => {
  const { started, inner, launch } = setUp(16);
  const outcome = { status: "ok", value: "x".repeat(3_000_000) } as const;
  const [first, second] = [launch("a0"), launch("a1")];
  inner.get("a0")!.report({ type: "result", key: "k", attempt: 1, outcome, durationMs: 0 });
  inner.get("a1")!.report({ type: "return", outcome });
  const held = launch("a2");
  launch("b0");
  vi.advanceTimersByTime(250);
  expect(started).toEqual(["a0", "a1", "b0"]);
  expect(held.reports).toEqual([{ type: "queued", reason: expect.stringContaining("still being stored") }]);

  first.feed([settle(1)]);
  inner.get("a0")!.report({ type: "return", outcome });
  launch("a3");
  expect(started.slice(3)).toEqual(["a2"]);
  second.close();
  expect(started.slice(3)).toEqual(["a2", "a3"]);
});
