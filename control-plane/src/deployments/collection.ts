import { and, eq, inArray, lt, type SQL, sql } from "drizzle-orm";
import type { Base } from "../base.ts";
import type { RunService } from "../run-service.ts";
import { bundleKey, reachStore } from "./bundles.ts";
import { promotable } from "./deployments.ts";
import { deployments } from "./tables.ts";

/** An environment keeps this many of its newest deployments whether or not a run is on them. */
const KEPT_DEPLOYMENTS = 20;

/** Long enough for a check to end, and for a run that started on a version just as it was retired to be indexed. */
const GRACE_MS = 3_600_000;

/** Their ids are bound to one statement. */
const REVIEWED_PER_ROUND = 90;

/** Neither current, nor the target of a rollback, nor among the newest. */
const spare: SQL = sql`
  not exists (
    select 1 from environments e
    join deployments c on c.tenant = e.tenant and c.environment = e.environment and c.version = e.current_version
    where e.tenant = deployments.tenant and e.environment = deployments.environment
      and deployments.version in (c.version, c.replaced))
  and (
    select count(*) from deployments n
    where n.tenant = deployments.tenant and n.environment = deployments.environment
      and n.id > deployments.id and n.status = 'ready') >= ${KEPT_DEPLOYMENTS}`;

/** A round of removing the bundles that no run or deployment needs. One is retired first, and removed a grace later. */
export async function collectBundles(base: Base, runs: RunService): Promise<void> {
  const { db } = base;
  const { id, tenant, environment, version, status, touchedAt } = deployments;
  const idle = lt(touchedAt, Date.now() - GRACE_MS);
  const candidates = await db
    .select({ id, scope: { tenant, environment }, version, status, spare: sql`${spare}`.mapWith(Boolean) })
    .from(deployments)
    .where(idle)
    .orderBy(touchedAt)
    .limit(REVIEWED_PER_ROUND);
  const needed: number[] = [];
  for (const candidate of candidates) {
    // Uploading or promoting it meanwhile touches it, and so saves it.
    const untouched = and(eq(id, candidate.id), idle);
    const checked = candidate.status === "ready" || candidate.status === "retired";
    if (checked && (!candidate.spare || (await runs.index.usesVersion(candidate.scope, candidate.version)))) {
      needed.push(candidate.id);
    } else if (candidate.status === "ready") {
      await db.update(deployments).set({ status: "retired", touchedAt: Date.now() }).where(untouched);
    } else {
      await discard(base, untouched);
    }
  }
  if (needed.length === 0) return;
  const kept = and(inArray(id, needed), promotable);
  await db.update(deployments).set({ status: "ready", touchedAt: Date.now() }).where(kept);
}

/** Removes deployments and their bundles. While one is `deleting`, no upload can put back a blob that is about to go. */
export async function discard({ db, blobs }: Base, filter: SQL | undefined): Promise<void> {
  const { id, tenant, environment, hash } = deployments;
  const doomed = await db
    .update(deployments)
    // If this is cut short, the next round finds it first.
    .set({ status: "deleting", touchedAt: 0 })
    .where(filter)
    .returning({ id, tenant, environment, hash });
  for (const row of doomed) {
    await reachStore(blobs.delete(bundleKey(row, row.hash)));
    await db.delete(deployments).where(eq(id, row.id));
  }
}
