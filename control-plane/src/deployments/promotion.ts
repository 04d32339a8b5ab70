import type { Deployment } from "@stepwell/sdk/api";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { eq, exists, sql } from "drizzle-orm";
import type { Initiator } from "../audit/commit.ts";
import { inScope } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { requireEnvironment } from "../tenants/environments.ts";
import { environments } from "../tenants/tables.ts";
import { activatePending, nextRevision } from "./activation.ts";
import { promotable, requireDeployment } from "./deployments.ts";
import { deployments } from "./tables.ts";

/** Makes a deployment the one that new runs start on. */
export async function promote(
  deps: Dependencies,
  initiator: Initiator,
  scope: Scope,
  version: string,
): Promise<Deployment> {
  for (;;) {
    await requireDeployment(deps.db, scope, version);
    const { currentVersion: from } = await requireEnvironment(deps.db, scope);
    if (from === version || (await setCurrent(deps, initiator, scope, { action: "promote", from, to: version }))) {
      return activateAndRead(deps, scope, version);
    }
  }
}

/** Returns to the deployment that the current one replaced. A second rollback goes further back. */
export async function rollBack(deps: Dependencies, initiator: Initiator, scope: Scope): Promise<Deployment> {
  const { db } = deps;
  const { currentVersion: from } = await requireEnvironment(db, scope);
  const current = await db
    .select({ replaced: deployments.replaced })
    .from(deployments)
    .where(inScope(deployments, scope, eq(deployments.version, from ?? "")))
    .get();
  if (!current?.replaced) throw new Refusal("conflict", "There is no earlier deployment to roll back to.");
  await requireDeployment(db, scope, current.replaced);
  if (!(await setCurrent(deps, initiator, scope, { action: "rollback", from, to: current.replaced }))) {
    throw new Refusal("conflict", "Another deployment became current meanwhile. Check it before you roll back.");
  }
  return activateAndRead(deps, scope, current.replaced);
}

/** Resolves to false if `from` is no longer current, or `to` has been deleted. */
function setCurrent(
  { db, commit }: Dependencies,
  initiator: Initiator,
  scope: Scope,
  { action, from, to }: { action: "promote" | "rollback"; from: string | null; to: string },
): Promise<boolean> {
  const now = Date.now();
  const target = inScope(deployments, scope, eq(deployments.version, to), promotable);
  const stillCurrent = sql`${environments.currentVersion} is ${from}`;
  return commit(
    initiator,
    { action: `deployment.${action}`, target: to, scope, detail: { from } },
    db
      .update(environments)
      .set({ currentVersion: to, revision: nextRevision() })
      .where(
        inScope(
          environments,
          scope,
          stillCurrent,
          exists(db.select({ id: deployments.id }).from(deployments).where(target)),
        ),
      ),
    db
      .update(deployments)
      .set({ status: "ready", promotedAt: now, touchedAt: now, ...(action === "promote" && { replaced: from }) })
      // `changes()` refers to the audit entry, which is written only if the current version changed.
      .where(sql`${target} and changes() > 0`),
  );
}

async function activateAndRead(deps: Dependencies, scope: Scope, version: string): Promise<Deployment> {
  await activatePending(deps, inScope(environments, scope));
  return requireDeployment(deps.db, scope, version);
}
