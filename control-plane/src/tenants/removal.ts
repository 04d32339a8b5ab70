import type { Scope } from "@stepwell/sdk/wire";
import { and, eq, inArray, isNull, lt, ne, notExists, type SQL } from "drizzle-orm";
import type { Write } from "../audit/commit.ts";
import { auditLog } from "../audit/tables.ts";
import { MAX_AGE_MS } from "../database/caches.ts";
import type { Database } from "../database/database.ts";
import { deleteAll } from "../database/delete-rows.ts";
import { inScope, scopePath } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { nextRevision } from "../deployments/activation.ts";
import { bundleKey } from "../deployments/bundles.ts";
import { deployments, nonces } from "../deployments/tables.ts";
import { causeOf } from "../http/errors.ts";
import { storedAnswers } from "../idempotency/tables.ts";
import { keys } from "../keys/tables.ts";
import { sessions } from "../sessions/tables.ts";
import { variables } from "../variables/tables.ts";
import { environments, tenants } from "./tables.ts";

/** For this long after a deletion, another process may accept the environment's cached keys and start a run. */
const GRACE_MS = MAX_AGE_MS + 1_000;

/** The write that marks environments for removal. Their keys and schedules then stop working. */
export function markDeleted(db: Database, filter: SQL | undefined): Write {
  const unmarked = and(filter, isNull(environments.deletedAt));
  return db
    .update(environments)
    .set({ status: "deleting", deletedAt: Date.now(), revision: nextRevision() })
    .where(unmarked);
}

/** Removes the data of deleted environments and tenants. The marked row goes last, so a crash only delays this. */
export async function removeDeleted(deps: Dependencies, purgeRuns: (scope: Scope) => Promise<boolean>): Promise<void> {
  const { db } = deps;
  const due = await db
    .select({ tenant: environments.tenant, environment: environments.environment })
    .from(environments)
    .where(
      and(lt(environments.deletedAt, Date.now() - GRACE_MS), eq(environments.activatedRevision, environments.revision)),
    )
    .limit(20);
  for (const scope of due) {
    try {
      if (await purgeRuns(scope)) await removeEnvironment(deps, scope);
    } catch (error) {
      deps.log("warn", "A deleted environment could not be removed yet", { ...scope, error: causeOf(error) });
    }
  }
  const remaining = db.select().from(environments).where(eq(environments.tenant, tenants.name));
  await db.delete(tenants).where(and(eq(tenants.status, "deleting"), notExists(remaining)));
}

async function removeEnvironment({ db, engine, blobs, commit }: Dependencies, scope: Scope): Promise<void> {
  await engine.purge(scope);
  const bundles = await db.select({ hash: deployments.hash }).from(deployments).where(inScope(deployments, scope));
  for (const { hash } of bundles) await blobs.delete(bundleKey(scope, hash));
  // These tables have no bound on an environment's rows.
  const ownKeys = db.select({ id: keys.id }).from(keys).where(inScope(keys, scope));
  await deleteAll(db, sessions, inArray(sessions.keyId, ownKeys));
  for (const table of [keys, nonces]) await deleteAll(db, table, inScope(table, scope));
  await deleteAll(db, storedAnswers, eq(storedAnswers.owner, scopePath(scope)));
  await deleteAll(db, auditLog, inScope(auditLog, scope, ne(auditLog.actor, "operator")));
  await commit(
    {},
    { action: "environment.remove", target: scopePath(scope), scope: { tenant: scope.tenant } },
    db.delete(environments).where(inScope(environments, scope)),
    ...[deployments, variables].map((table) => db.delete(table).where(inScope(table, scope))),
  );
}
