import { overLimit } from "@stepwell/sdk/values";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { eq, sql } from "drizzle-orm";
import { inTenant } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { deployments } from "../deployments/tables.ts";
import { storedBytes } from "../stats/usage.ts";
import { assertActive, type EnvironmentLookup } from "../tenants/environments.ts";

export interface Quotas {
  /**
   * Charges `runs` new runs or events to the tenant's quotas, and returns the bytes that the tenant may still store.
   * Refuses with `rate_limited` or `quota_exceeded`.
   */
  chargeQuota(scope: Scope, runs: number): Promise<number>;
  /** Refuses with `quota_exceeded` if the tenant may not store `bytes` more. */
  requireStorage(scope: Scope, bytes: number): Promise<unknown>;
}

/** The rate is counted in memory, by each process for itself, so that a trigger costs no query. */
export function createQuotas({ db, caches }: Dependencies, environmentOf: EnvironmentLookup): Quotas {
  const rates = new RateLimiter();
  const stored = caches.create<number>();

  async function measure(tenant: string): Promise<number> {
    const [bundles] = await db
      .select({ bytes: sql<number>`total(${deployments.sizeBytes})` })
      .from(deployments)
      .where(eq(deployments.tenant, tenant));
    return (bundles?.bytes ?? 0) + (await storedBytes(db, inTenant(tenant)));
  }

  async function check(scope: Scope, bytes: number, triggers: number): Promise<number> {
    const { tenant } = scope;
    const { storedBytes: allowed, triggersPerSecond } = assertActive(scope, await environmentOf(scope)).quotas;
    const total = bytes + (await stored.get(tenant, () => measure(tenant)));
    if (total > allowed) {
      const size = overLimit("The size of this tenant's runs and bundles", total, allowed, "bytes");
      throw new Refusal(
        "quota_exceeded",
        `${size} Delete runs, shorten retention, or ask the operator for more.`,
        60_000,
      );
    }
    const waitMs = triggers === 0 ? 0 : rates.take(tenant, triggers, triggersPerSecond, Date.now());
    if (waitMs > 0) {
      const message = `This tenant may trigger ${triggersPerSecond} runs a second, and ${triggers} more would pass that.`;
      throw new Refusal("rate_limited", `${message} Try again in ${waitMs} ms, or ask the operator for more.`, waitMs);
    }
    return allowed - total;
  }

  return {
    chargeQuota: (scope, runs) => check(scope, 0, runs),
    requireStorage: (scope, bytes) => check(scope, bytes, 0),
  };
}

/**
 * A leaky bucket for each name: allows `perSecond` units a second, in bursts of up to a second's worth. A larger
 * request passes when the bucket is empty and is paid off afterwards, so that no batch is refused for ever.
 */
export class RateLimiter {
  readonly #buckets = new Map<string, { used: number; at: number }>();

  /** Takes the units and returns 0, or takes nothing and returns the milliseconds until they would be allowed. */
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
