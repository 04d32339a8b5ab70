import { and, eq, inArray, lt, type SQL, sql } from "drizzle-orm";
import type { Dependencies } from "../dependencies.ts";
import type { RunIndex } from "../run-index/run-index.ts";
import { bundleKey, withBlobStore } from "./bundles.ts";
import { promotable } from "./deployments.ts";
import { deployments } from "./tables.ts";

/** An environment keeps this many of its newest deployments whether or not a run is on them. */
const KEPT_DEPLOYMENTS = 20;

/** Long enough for an upload's check to end, and for a run that began as its version retired to be indexed. */
const GRACE_MS = 3_600_000;

/** Under `MAX_PARAMETERS`, as the deployments' ids are bound to one statement. */
const REVIEWED_PER_ROUND = 90;

/** A deployment that is neither current, nor the target of a rollback, nor among the newest. */
const collectable: SQL = sql`
  not exists (
    select 1 from environments e
    join deployments c on c.tenant = e.tenant and c.environment = e.environment and c.version = e.current_version
    where e.tenant = deployments.tenant and e.environment = deployments.environment
      and deployments.version in (c.version, c.replaced))
  and (
    select count(*) from deployments n
    where n.tenant = deployments.tenant and n.environment = deployments.environment
      and n.id > deployments.id and n.status = 'ready') >= ${KEPT_DEPLOYMENTS}`;

/** Removes some bundles that nothing needs. A deployment is retired first, and deleted `GRACE_MS` later. */
export async function collectBundles(deps: Dependencies, index: RunIndex): Promise<void> {
  const { db } = deps;
  const { id, tenant, environment, version, status, touchedAt } = deployments;
  const idle = lt(touchedAt, Date.now() - GRACE_MS);
  const candidates = await db
    .select({ id, scope: { tenant, environment }, version, status, collectable: sql`${collectable}`.mapWith(Boolean) })
    .from(deployments)
    .where(idle)
    .orderBy(touchedAt)
    .limit(REVIEWED_PER_ROUND);
  const needed: number[] = [];
  for (const candidate of candidates) {
    // An upload or promotion in the meantime sets `touchedAt`, which saves the deployment.
    const untouched = and(eq(id, candidate.id), idle);
    const checked = candidate.status === "ready" || candidate.status === "retired";
    if (checked && (!candidate.collectable || (await index.usesVersion(candidate.scope, candidate.version)))) {
      needed.push(candidate.id);
    } else if (candidate.status === "ready") {
      await db.update(deployments).set({ status: "retired", touchedAt: Date.now() }).where(untouched);
    } else {
      await deleteDeployments(deps, untouched);
    }
  }
  if (needed.length === 0) return;
  const kept = and(inArray(id, needed), promotable);
  await db.update(deployments).set({ status: "ready", touchedAt: Date.now() }).where(kept);
}

/** Deletes deployments and their bundles. The `deleting` status keeps uploads out while a blob is removed. */
export async function deleteDeployments({ db, blobs }: Dependencies, filter: SQL | undefined): Promise<void> {
  const { id, tenant, environment, hash } = deployments;
  const marked = await db
    .update(deployments)
    // If the deletion is interrupted, `touchedAt: 0` puts these rows first in the next round.
    .set({ status: "deleting", touchedAt: 0 })
    .where(filter)
    .returning({ id, tenant, environment, hash });
  for (const row of marked) {
    await withBlobStore(blobs.delete(bundleKey(row, row.hash)));
    await db.delete(deployments).where(eq(id, row.id));
  }
}
