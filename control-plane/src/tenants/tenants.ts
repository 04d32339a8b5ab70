import { DEFAULT_QUOTAS, type Tenant } from "@stepwell/sdk/api";
import { Refusal } from "@stepwell/sdk/wire";
import { and, eq, ne, type SQL, sql } from "drizzle-orm";
import type { Database } from "../database/database.ts";
import { environments, tenants } from "./tables.ts";

export async function requireTenant(db: Database, name: string): Promise<Tenant> {
  const [found] = await readTenants(db, eq(tenants.name, name), 1);
  if (!found) throw new Refusal("not_found", `There is no tenant ${name.slice(0, 64)}.`);
  return found;
}

export async function readTenants(db: Database, filter: SQL, limit: number): Promise<Tenant[]> {
  const rows = await db
    .select({ row: tenants, names: sql<string | null>`group_concat(${environments.environment})` })
    .from(tenants)
    .leftJoin(environments, eq(environments.tenant, tenants.name))
    .where(filter)
    .groupBy(tenants.name)
    .orderBy(tenants.name)
    .limit(limit);
  return rows.map(({ row, names }) => ({
    ...row,
    quotas: { ...DEFAULT_QUOTAS, ...row.quotas },
    environments: names?.split(",").sort() ?? [],
  }));
}

/** The condition that selects the tenant, unless it is being deleted. */
export function undeletedTenant(name: string): SQL | undefined {
  return and(eq(tenants.name, name), ne(tenants.status, "deleting"));
}
