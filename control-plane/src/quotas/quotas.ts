import { overLimit } from "@stepwell/sdk/values";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { eq, sql } from "drizzle-orm";
import type { Base } from "../base.ts";
import { ofTenant } from "../database/scoped.ts";
import { deployments } from "../deployments/tables.ts";
import { storedBytes } from "../stats/usage.ts";
import { active, type EnvironmentLookup } from "../tenants/environments.ts";
import { RateLimiter } from "./rate.ts";

export interface Quotas {
  /**
   * Counts `runs` new runs or events against the tenant's quotas, and gives the bytes that it may still store.
   * Refuses with `rate_limited` or `quota_exceeded`.
   */
  admit(scope: Scope, runs: number): Promise<number>;
  /** Refuses with `quota_exceeded` if the tenant may not store `bytes` more. */
  requireRoom(scope: Scope, bytes: number): Promise<unknown>;
}

/** The rate is counted in memory, by each process for itself, so that a trigger costs no query. */
export function createQuotas({ db, caches }: Base, environmentOf: EnvironmentLookup): Quotas {
  const rates = new RateLimiter();
  const stored = caches.create<number>();

  async function measure(tenant: string): Promise<number> {
    const [bundles] = await db
      .select({ bytes: sql<number>`total(${deployments.sizeBytes})` })
      .from(deployments)
      .where(eq(deployments.tenant, tenant));
    return (bundles?.bytes ?? 0) + (await storedBytes(db, ofTenant(tenant)));
  }

  async function check(scope: Scope, bytes: number, triggers: number): Promise<number> {
    const { tenant } = scope;
    const { storedBytes: allowed, triggersPerSecond } = active(scope, await environmentOf(scope)).quotas;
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

  return { admit: (scope, runs) => check(scope, 0, runs), requireRoom: (scope, bytes) => check(scope, bytes, 0) };
}
