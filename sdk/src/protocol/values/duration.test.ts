import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parseDuration, tryParseDuration } from "./duration.ts";

test.each([
  [250, 250],
  ["500ms", 500],
  ["30s", 30_000],
  ["1.5h", 5_400_000],
  ["7 days", 604_800_000],
  [" 2 Minutes ", 120_000],
  ["1500", 1_500],
])("reads %j as a duration", (duration, ms) => {
  expect(parseDuration(duration)).toBe(ms);
});

test.each([-1, Number.NaN, "", "soon", "-5s", "1 month"])("refuses %j and shows the forms that work", (duration) => {
  expect(() => parseDuration(duration)).toThrow('such as "500ms"');
});

test("any input is no duration, or one that leads to a valid date", async () => {
  await fc.assert(
    fc.property(fc.oneof(fc.anything(), fc.stringMatching(/^\d{1,30}(\.\d)? ?(ms|s|d|y|x)$/)), (input) => {
      expect(new Date(Date.now() + (tryParseDuration(input) ?? 0)).getTime()).toBeGreaterThan(0);
    }),
    { seed: 1, numRuns: 500 },
  );
});
