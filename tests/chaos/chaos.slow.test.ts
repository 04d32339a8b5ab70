import { test } from "vitest";
import { engines } from "../harness/index.ts";
import { chaos } from "./chaos.ts";

test.concurrent.for(engines)(
  "on %s, no fault loses or repeats recorded work",
  { timeout: 400_000 },
  async (engine, t) => {
    // Ten faults are enough for each kind to strike once.
    const { violations, steps } = await chaos({ engine, runs: 90, faults: 10, seed: 1, longestFreezeMs: 1000 });
    t.expect(violations).toEqual([]);
    t.expect(steps).toBe(280);
  },
);
