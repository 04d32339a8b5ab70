import { expect, test } from "vitest";
import { decideKill } from "./watchdog.ts";

const limits = { graceMs: 10_000, bodyMs: 30_000 };

test.each([
  ["a busy step that has time left is let be", 600_000, [-1], undefined, undefined],
  ["a process that answers is left to time its steps out itself", 500, [5_000], undefined, undefined],
  ["a lone step that blocks past its timeout is blamed", 2_000, [1_000], undefined, true],
  ["among several steps none is blamed", 2_000, [1_000, -60_000], undefined, false],
  ["a step is not blamed while an aborted one may be the cause", 2_000, [1_000], 1_000, false],
  ["an aborted step has its grace period", 9_000, [], 9_000, undefined],
  ["an aborted step that blocks past it is killed", 11_000, [], 11_000, false],
  ["a body may block for a while", 29_000, [], undefined, undefined],
  ["a body may not block for ever", 30_000, [], undefined, false],
])("%s", (_, silentMs, overdueMs, abortedMs, blamesAttempt) => {
  expect(decideKill({ silentMs, overdueMs, abortedMs }, limits)?.blamesAttempt).toBe(blamesAttempt);
});

test("overdue steps wait out the grace period for a later step that has time left", () => {
  const verdict = (silentMs: number) =>
    decideKill({ silentMs, overdueMs: [1_000, -60_000], latestHasTime: true, abortedMs: undefined }, limits);
  expect([verdict(9_000), verdict(10_000)?.blamesAttempt]).toEqual([undefined, false]);
});
