/**
 * Admits `perSecond` units a second for each name, in bursts of up to a second's worth. A larger request passes when
 * nothing has been used, and is paid off afterwards, so that no batch is refused for ever.
 */
export class RateLimiter {
  readonly #buckets = new Map<string, { used: number; at: number }>();

  /** Takes the units and gives 0, or takes nothing and gives the milliseconds until they would be admitted. */
  take(name: string, units: number, perSecond: number, now: number): number {
    const bucket = this.#buckets.get(name) ?? { used: 0, at: now };
    bucket.used = Math.max(0, bucket.used - (Math.max(0, now - bucket.at) * perSecond) / 1_000);
    bucket.at = now;
    const excess = bucket.used - Math.max(0, perSecond - units);
    if (excess > 1e-9) return Math.ceil((excess * 1_000) / perSecond);
    bucket.used += units;
    this.#buckets.set(name, bucket);
    return 0;
  }
}
