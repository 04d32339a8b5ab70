import type { Activation } from "@stepwell/orchestrator";
import { and, eq, lt, type SQL, sql } from "drizzle-orm";
import { inScope } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { causeOf } from "../http/errors.ts";
import { environments, tenants } from "../tenants/tables.ts";
import { deployments } from "./tables.ts";

/** An environment's next revision. It follows the clock, so it still rises if a deleted name is reused. */
export function nextRevision(): SQL {
  return sql`max(${environments.revision} + 1, ${Date.now()})`;
}

/**
 * Tells the orchestrator which deployment's schedules and event triggers are in force, for each environment whose
 * `activatedRevision` lags its `revision`. The lag is stored with the change, so a later call retries a failure.
 */
export async function activatePending({ db, engine, log }: Dependencies, filter?: SQL): Promise<void> {
  const pending = await db
    .select({
      scope: { tenant: environments.tenant, environment: environments.environment },
      revision: environments.revision,
      active: sql`${environments.status} = 'active' and ${tenants.status} = 'active'`.mapWith(Boolean),
      version: deployments.version,
      manifest: deployments.manifest,
    })
    .from(environments)
    .innerJoin(tenants, eq(tenants.name, environments.tenant))
    .leftJoin(
      deployments,
      and(
        eq(deployments.tenant, environments.tenant),
        eq(deployments.environment, environments.environment),
        eq(deployments.version, environments.currentVersion),
      ),
    )
    .where(and(filter, lt(environments.activatedRevision, environments.revision)))
    .orderBy(sql`random()`)
    .limit(50);
  for (const { scope, revision, active, version, manifest } of pending) {
    const deployment: Activation["deployment"] =
      active && version !== null && manifest !== null ? { version, manifest: JSON.parse(manifest) } : null;
    try {
      await engine.activate(scope, { revision, deployment });
      await db
        .update(environments)
        .set({ activatedRevision: revision })
        .where(inScope(environments, scope, lt(environments.activatedRevision, revision)));
    } catch (error) {
      log("warn", "Schedules and event triggers could not be updated yet", { ...scope, error: causeOf(error) });
    }
  }
}
