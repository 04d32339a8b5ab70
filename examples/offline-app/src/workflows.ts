import { workflow } from "@stepwell/sdk";
import * as z from "zod";

const STRETCHES = 20;

export const countPrimes = workflow({
  id: "count-primes",
  input: z.object({ below: z.int().min(100).max(1_000_000_000) }),
  concurrency: { limit: 1 },
  async run({ below }, ctx) {
    const length = Math.ceil(below / STRETCHES);
    let primes = 0;
    for (let from = 0; from < below; from += length) {
      const to = Math.min(from + length, below);
      primes += await ctx.step("sieve", () => primesBetween(from, to));
      ctx.progress(to, below, `${primes.toLocaleString("en")} primes so far`);
      // It leaves the device some air, and you the time to reload.
      await ctx.sleep("rest", "200ms");
    }
    return { primes };
  },
});

/** How many primes are at least `from` and less than `to`. */
function primesBetween(from: number, to: number): number {
  const struck = new Uint8Array(to - from).fill(1, 0, Math.max(0, 2 - from));
  for (let factor = 2; factor * factor < to; factor += factor === 2 ? 1 : 2) {
    const first = Math.max(factor, Math.ceil(from / factor)) * factor;
    for (let multiple = first; multiple < to; multiple += factor) struck[multiple - from] = 1;
  }
  return struck.reduce((count, isStruck) => count - isStruck, struck.length);
}
