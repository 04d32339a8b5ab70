import type { Scope } from "@stepwell/sdk/wire";
import { and, eq, type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";

/** The rows of one environment that also meet `conditions`. */
export function inScope(
  table: { tenant: SQLiteColumn; environment: SQLiteColumn },
  scope: Scope,
  ...conditions: Array<SQL | undefined>
): SQL | undefined {
  return and(eq(table.tenant, scope.tenant), eq(table.environment, scope.environment), ...conditions);
}

/** `<tenant>/<environment>`, as in `scope` columns. Neither name can contain a slash. */
export function scopePath({ tenant, environment }: Scope): string {
  return `${tenant}/${environment}`;
}

export function parseScopePath(path: string): Scope {
  const [tenant = "", environment = ""] = path.split("/");
  return { tenant, environment };
}

/** The condition that a table's `scope` is one of the tenant's. `0` is the character after `/`. */
export function inTenant(tenant: string): SQL {
  return sql`scope > ${`${tenant}/`} and scope < ${`${tenant}0`}`;
}
