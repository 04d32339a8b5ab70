import type { Deployment } from "@stepwell/sdk/api";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { desc, eq, getTableColumns, inArray, type SQL } from "drizzle-orm";
import type { Database } from "../database/database.ts";
import { inScope } from "../database/scope.ts";
import { environments } from "../tenants/tables.ts";
import { deployments } from "./tables.ts";

/** A retired deployment can still be promoted, which saves it from garbage collection. */
export const promotable: SQL = inArray(deployments.status, ["ready", "retired"]);

/** The deployments that passed their check, newest first. */
export async function readDeployments(
  db: Database,
  scope: Scope,
  filter: SQL | undefined,
  limit: number,
): Promise<Array<{ id: number; deployment: Deployment }>> {
  const { id, version, hash, sizeBytes, workflows, createdBy, createdAt, promotedAt } = getTableColumns(deployments);
  const [rows, [environment]] = await db.batch([
    db
      .select({ id, version, hash, sizeBytes, workflows, createdBy, createdAt, promotedAt })
      .from(deployments)
      .where(inScope(deployments, scope, promotable, filter))
      .orderBy(desc(id))
      .limit(limit),
    db.select({ current: environments.currentVersion }).from(environments).where(inScope(environments, scope)),
  ]);
  return rows.map(({ id, ...row }) => ({ id, deployment: { ...row, current: row.version === environment?.current } }));
}

export async function requireDeployment(db: Database, scope: Scope, version: string): Promise<Deployment> {
  const [found] = await readDeployments(db, scope, eq(deployments.version, version), 1);
  if (!found) throw noSuchDeployment(version);
  return found.deployment;
}

/** With no `version`, the refusal says that nothing is deployed. */
export function noSuchDeployment(version: string | undefined): Refusal {
  if (version === undefined) return new Refusal("not_found", "Nothing is deployed. Run `stepwell deploy` first.");
  const shown = JSON.stringify(version.slice(0, 64));
  return new Refusal(
    "not_found",
    `There is no deployment ${shown}. \`stepwell deployments list\` shows those there are.`,
  );
}
