import type { UsageDay } from "@stepwell/sdk/api";
import { type SQL, sql } from "drizzle-orm";
import type { Database } from "../database/database.ts";
import { parseScopePath } from "../database/scope.ts";
import { DAY_MS } from "../run-index/write-rows.ts";

/** The end of the year 9999, the last whose dates sort as text. */
const LAST_MS = 253_402_300_799_999;

/** The days that a range touches, the last 30 by default, newest first. `scopes` is a condition on `scope`. */
export async function usageByDay(
  db: Database,
  scopes: SQL,
  { until = Date.now() + 1, since = until - 30 * DAY_MS }: { since?: number | undefined; until?: number | undefined },
): Promise<UsageDay[]> {
  const dayOf = (ms: number): string => new Date(Math.min(Math.max(ms, 0), LAST_MS)).toISOString().slice(0, 10);
  const rows = await db.all<[string, string, number, number, number]>(sql`
    select day, scope, runs, steps, compute_ms from usage
    where ${scopes} and day between ${dayOf(since)} and ${dayOf(until - 1)} order by day desc, scope`);
  return rows.map(([day, scope, runs, steps, computeMs]) => {
    return { day, environment: parseScopePath(scope).environment, runs, steps, computeMs };
  });
}

export async function storedBytes(db: Database, scopes: SQL): Promise<number> {
  const [row] = await db.all<[number | null]>(sql`select sum(stored_bytes) from run_counts where ${scopes}`);
  return row?.[0] ?? 0;
}
