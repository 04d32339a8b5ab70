import * as fc from "fast-check";
import { expect, test } from "vitest";
import { RateLimiter } from "./quotas.ts";

test("no traffic gets more than the rate and one burst, and waiting as told is enough", async () => {
  const requests = fc.array(fc.record({ afterMs: fc.nat(500), units: fc.integer({ min: 1, max: 50 }) }));
  await fc.assert(
    fc.property(fc.constantFrom(0.1, 1, 3, 7.5, 100), requests, (perSecond, traffic) => {
      const limiter = new RateLimiter();
      let now = 0;
      let admitted = 0;
      for (const { afterMs, units } of traffic) {
        now += afterMs;
        const waitMs = limiter.take("a", units, perSecond, now);
        now += waitMs;
        if (waitMs > 0) expect(limiter.take("a", units, perSecond, now)).toBe(0);
        admitted += units;
        expect(admitted).toBeLessThanOrEqual((now / 1000) * perSecond + Math.max(perSecond, units) + 1e-6);
      }
    }),
    { seed: 1 },
  );
});

test("a burst of one second passes, and one tenant's use leaves another's alone", () => {
  const limiter = new RateLimiter();
  expect([1, 2, 3, 4].map(() => limiter.take("a", 1, 3, 0))).toEqual([0, 0, 0, 334]);
  expect(limiter.take("b", 3, 3, 0)).toBe(0);
});
