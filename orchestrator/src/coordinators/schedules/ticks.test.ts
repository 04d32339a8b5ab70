import * as fc from "fast-check";
import { expect, test } from "vitest";
import { nextTick, type Timing } from "./ticks.ts";

function ticks(cron: string, from: string, count: number, dst = {}, timezone = "America/New_York") {
  const timing: Timing = { timing: { cron, timezone }, dst: { skipped: "shift", repeated: "once", ...dst } };
  const found = [Date.parse(from)];
  while (found.length <= count) found.push(nextTick(timing, found.at(-1)!, 0)!);
  return found.slice(1).map((tick) => new Date(tick).toISOString().slice(5, 16));
}

test("a time that the clock skips fires once, an hour later, or not at all if so asked", () => {
  expect(ticks("30 2 * * *", "2027-03-13T00:00Z", 3)).toEqual(["03-13T07:30", "03-14T07:30", "03-15T06:30"]);
  expect(ticks("30 2 * * *", "2027-03-13T00:00Z", 2, { skipped: "skip" })).toEqual(["03-13T07:30", "03-15T06:30"]);
});

test("a time that the clock repeats fires once, or twice if so asked", () => {
  expect(ticks("30 1 * * *", "2027-11-07T00:00Z", 2)).toEqual(["11-07T05:30", "11-08T06:30"]);
  expect(ticks("30 1 * * *", "2027-11-07T06:10Z", 1)).toEqual(["11-08T06:30"]);
  expect(ticks("30 1 * * *", "2027-11-07T00:00Z", 3, { repeated: "twice" })).toEqual([
    "11-07T05:30",
    "11-07T06:30",
    "11-08T06:30",
  ]);
});

test.each(["2027-03-14T05:00Z", "2027-11-07T04:00Z"])("a 15-minute schedule has no gap or double from %s", (from) => {
  const even = Array.from({ length: 16 }, (_, n) =>
    new Date(Date.parse(from) + (n + 1) * 900_000).toISOString().slice(5, 16),
  );
  expect(ticks("*/15 * * * *", from, 16)).toEqual(even);
});

// 1 August 2027 is a Sunday.
test.each([
  ["0 0 10 * *", "the 10th", ["08-10", "09-10", "10-10"]],
  ["0 0 * * 5", "Fridays", ["08-06", "08-13", "08-20"]],
  ["0 0 ? * 5", "Fridays", ["08-06", "08-13", "08-20"]],
  ["0 0 10 * 5", "the 10th and on Fridays", ["08-06", "08-10", "08-13"]],
  ["0 0 */10 * 5", "every tenth day and on Fridays", ["08-06", "08-11", "08-13"]],
  ["0 0 1-31 * 5", "every day", ["08-02", "08-03", "08-04"]],
  ["0 0 13 * +5", "a 13th that is a Friday", ["08-13", "10-13", "04-13"]],
  ["0 0 * * 5#1", "the first Friday of a month", ["08-06", "09-03", "10-01"]],
])("%s fires on %s", (cron, _, days) => {
  expect(ticks(cron, "2027-08-01T00:00Z", 3, {}, "UTC").map((tick) => tick.slice(0, 5))).toEqual(days);
});

test("a rare tick is found across many clock changes", () => {
  expect(ticks("0 9 29 2 *", "2025-01-01T00:00Z", 1, {}, "Europe/Paris")).toEqual(["02-29T08:00"]);
});

test("a daily schedule fires once on each local day, in zones with odd clock changes too", async () => {
  const changes = fc.constantFrom(
    ["Australia/Lord_Howe", "2027-04-01"],
    ["Australia/Lord_Howe", "2027-09-30"],
    ["America/Santiago", "2027-04-01"],
    ["America/Santiago", "2027-09-02"],
    ["Europe/London", "2027-10-28"],
    ["Asia/Kathmandu", "2027-06-01"],
  );
  await fc.assert(
    fc.property(
      changes,
      fc.constantFrom(0, 1, 2, 3, 23),
      fc.constantFrom(0, 15, 45),
      ([timeZone, from], hour, minute) => {
        const day = new Intl.DateTimeFormat("en-CA", { timeZone });
        const days = ticks(`${minute} ${hour} * * *`, from!, 6, {}, timeZone).map((tick) =>
          Date.parse(day.format(Date.parse(`2027-${tick}Z`))),
        );
        expect(days.map((one) => (one - days[0]!) / 86_400_000)).toEqual([0, 1, 2, 3, 4, 5]);
      },
    ),
    { seed: 3, numRuns: 40 },
  );
});

test("an interval counts from its anchor", () => {
  expect(nextTick({ timing: { everyMs: 100 }, dst: { skipped: "shift", repeated: "once" } }, 1_230, 30)).toBe(1_330);
});
