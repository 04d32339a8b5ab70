import type { Scope } from "@stepwell/sdk/wire";
import { and, eq, inArray, lt, ne, notExists } from "drizzle-orm";
import { auditLog } from "../audit/tables.ts";
import type { Base } from "../base.ts";
import { MAX_AGE_MS } from "../database/caches.ts";
import { pathOf, within } from "../database/scoped.ts";
import { nextRevision } from "../deployments/activation.ts";
import { bundleKey } from "../deployments/bundles.ts";
import { deployments, nonces } from "../deployments/tables.ts";
import { causeOf } from "../http/errors.ts";
import { storedAnswers } from "../idempotency/tables.ts";
import { keys } from "../keys/tables.ts";
import type { RunService } from "../run-service.ts";
import { sessions } from "../sessions/tables.ts";
import { variables } from "../variables/tables.ts";
import { environments, tenants } from "./tables.ts";

/** Until then another process may still accept the environment's keys, and start a run. */
const GRACE_MS = MAX_AGE_MS + 1_000;

/** What marks an environment for removal. Its keys stop working, and so do its schedules. */
export function deletionMark(): { status: "deleting"; deletedAt: number; revision: ReturnType<typeof nextRevision> } {
  return { status: "deleting", deletedAt: Date.now(), revision: nextRevision() };
}

/** Removes the data of deleted environments and tenants. The mark goes last, so a crash only delays it. */
export async function removeDeleted(base: Base, runs: RunService): Promise<void> {
  const { db } = base;
  const due = await db
    .select({ tenant: environments.tenant, environment: environments.environment })
    .from(environments)
    .where(
      and(lt(environments.deletedAt, Date.now() - GRACE_MS), eq(environments.activatedRevision, environments.revision)),
    )
    .limit(20);
  for (const scope of due) {
    try {
      if (await runs.purge(scope)) await removeEnvironment(base, scope);
    } catch (error) {
      base.log("warn", "A deleted environment could not be removed yet", { ...scope, error: causeOf(error) });
    }
  }
  const remaining = db.select().from(environments).where(eq(environments.tenant, tenants.name));
  await db.delete(tenants).where(and(eq(tenants.status, "deleting"), notExists(remaining)));
}

async function removeEnvironment({ db, engine, blobs, commit }: Base, scope: Scope): Promise<void> {
  await engine.purge(scope);
  for (const { hash } of await db
    .select({ hash: deployments.hash })
    .from(deployments)
    .where(within(deployments, scope))) {
    await blobs.delete(bundleKey(scope, hash));
  }
  await commit(
    {},
    { action: "environment.remove", target: pathOf(scope), scope: { tenant: scope.tenant } },
    db.delete(environments).where(within(environments, scope)),
    db
      .delete(sessions)
      .where(inArray(sessions.keyId, db.select({ id: keys.id }).from(keys).where(within(keys, scope)))),
    ...[keys, deployments, nonces, variables].map((table) => db.delete(table).where(within(table, scope))),
    db.delete(storedAnswers).where(eq(storedAnswers.owner, pathOf(scope))),
    db.delete(auditLog).where(within(auditLog, scope, ne(auditLog.actor, "operator"))),
  );
}
