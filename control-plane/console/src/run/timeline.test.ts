import * as fc from "fast-check";
import { expect, test } from "vitest";
import { explain } from "./explain.ts";
import { RunRecord } from "./record.ts";
import { scaleOf } from "./scale.ts";

const DAY_MS = 86_400_000;
const error = { name: "Error", message: "Declined." };

function recordOf(...frames: object[]) {
  const record = new RunRecord();
  for (const [seq, frame] of frames.entries()) record.add({ runId: "r", seq, at: 0, ...frame } as any);
  return record;
}

const step = (type, at, fields = {}) => ({ type, at, kind: "step", name: "charge", address: "charge", ...fields });
const work = (startedAt, completedAt): any => ({ kind: "step", history: [{ startedAt, completedAt }] });

test("a step keeps each attempt, and an attempt repeated after a crash is listed once", () => {
  const { steps } = recordOf(
    step("step.started", 1, { attempt: 1 }),
    step("step.retrying", 2, { attempt: 1, error, until: 5 }),
    step("step.started", 5, { attempt: 2 }),
    step("step.started", 7, { attempt: 2 }),
    step("step.completed", 9, { attempt: 2, output: 1 }),
  );
  expect(steps).toMatchObject([{ status: "completed", attempts: 2, error: null, startedAt: 1, completedAt: 9 }]);
  expect(steps[0]!.history).toEqual([
    { attempt: 1, startedAt: 1, completedAt: 2, error },
    { attempt: 2, startedAt: 7, completedAt: 9, error: null },
  ]);
});

test("a wait that lost a race ends with the run", () => {
  const { steps } = recordOf(step("wait.started", 1, { kind: "sleep" }), { type: "run.completed", at: 4 });
  expect(steps).toMatchObject([{ status: "cancelled", completedAt: 4 }]);
});

test("a failed attempt's chunks are withdrawn, and no other step's", () => {
  const chunk = (from, text) => ({ type: "stream.chunk", name: "out", step: from, chunk: text });
  const { streams } = recordOf(
    chunk("a", "1"),
    chunk("b", "2"),
    { type: "stream.reset", name: "out", step: "b" },
    chunk("b", "3"),
  );
  expect(streams.get("out")!.map((item) => item.chunk)).toEqual(["1", "3"]);
});

test("logs past the memory budget are cut short, not dropped", () => {
  const { logs } = recordOf(...Array(1_000).fill({ type: "log", level: "info", message: "x".repeat(64_000) }));
  expect([logs.length, logs[0]!.message.length, logs[999]!.message.length]).toEqual([1_000, 64_000, 201]);
});

test("a three-day wait is folded, so that the work around it stays visible", () => {
  const steps = [work(0, 500), work(3 * DAY_MS, 3 * DAY_MS + 500)];
  expect(scaleOf(steps, 0, 3 * DAY_MS + 500, true).share(500)).toBeGreaterThan(0.4);
  expect(scaleOf(steps, 0, 3 * DAY_MS + 500, false).share(1.5 * DAY_MS)).toBeCloseTo(0.5);
});

test("a scale keeps the order of times, fills the width and can be read backwards", async () => {
  const time = fc.integer({ min: 0, max: DAY_MS });
  await fc.assert(
    fc.property(fc.array(fc.tuple(time, fc.nat(5_000))), time, time, (spans, a, b) => {
      const scale = scaleOf(
        spans.map(([from, length]) => work(from, from + length)),
        0,
        DAY_MS,
        true,
      );
      expect([scale.share(0), scale.share(DAY_MS)]).toEqual([0, 1]);
      expect(scale.share(Math.min(a, b))).toBeLessThanOrEqual(scale.share(Math.max(a, b)));
      expect(scale.time(scale.share(a))).toBeCloseTo(a, 0);
    }),
    { seed: 1 },
  );
});

test.each([
  [
    { type: "retry", name: "charge", until: 90_000 },
    "Step “charge” failed on attempt 1 with “Declined”; it is tried again in 1m 30s.",
  ],
  [
    { type: "signal", name: "ok", count: 3 },
    "Waiting for the signal “ok” (and 2 other waits); it goes on when that arrives, and has no timeout.",
  ],
  [{ type: "sleep", name: "nap", until: -5 }, "Sleeping in “nap”; it wakes any moment now."],
  [
    { type: "runner", message: "Waiting for a runner. All are down." },
    "No runner is taking this run (Waiting for a runner. All are down); it keeps asking, and spends no attempt.",
  ],
])("a run that waits for %o says why, and what comes next", (waitingOn, sentence) => {
  const { steps } = recordOf(step("step.started", 0), step("step.retrying", 0, { attempt: 1, error }));
  expect(explain({ status: "waiting", createdAt: 0, steps: {}, waitingOn } as any, steps, 0)).toBe(sentence);
});
