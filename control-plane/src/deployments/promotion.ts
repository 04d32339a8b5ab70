import type { Deployment } from "@stepwell/sdk/api";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { eq, exists, sql } from "drizzle-orm";
import type { Author } from "../audit/commit.ts";
import type { Base } from "../base.ts";
import { within } from "../database/scoped.ts";
import { requireEnvironment } from "../tenants/environments.ts";
import { environments } from "../tenants/tables.ts";
import { activatePending, nextRevision } from "./activation.ts";
import { promotable, requireDeployment } from "./deployments.ts";
import { deployments } from "./tables.ts";

/** Makes a deployment the one that new runs start on. */
export async function promote(base: Base, author: Author, scope: Scope, version: string): Promise<Deployment> {
  for (;;) {
    await requireDeployment(base.db, scope, version);
    const { currentVersion: from } = await requireEnvironment(base.db, scope);
    if (from === version || (await move(base, author, scope, { action: "promote", from, to: version }))) {
      return settle(base, scope, version);
    }
  }
}

/** Returns to the deployment that the current one replaced. A second rollback goes further back. */
export async function rollBack(base: Base, author: Author, scope: Scope): Promise<Deployment> {
  const { db } = base;
  const { currentVersion: from } = await requireEnvironment(db, scope);
  const current = await db
    .select({ replaced: deployments.replaced })
    .from(deployments)
    .where(within(deployments, scope, eq(deployments.version, from ?? "")))
    .get();
  if (!current?.replaced) throw new Refusal("conflict", "There is no earlier deployment to roll back to.");
  await requireDeployment(db, scope, current.replaced);
  if (!(await move(base, author, scope, { action: "rollback", from, to: current.replaced }))) {
    throw new Refusal("conflict", "Another deployment became current meanwhile. Check it before you roll back.");
  }
  return settle(base, scope, current.replaced);
}

/** False if `from` is no longer current, or `to` has gone. */
function move(
  { db, commit }: Base,
  author: Author,
  scope: Scope,
  { action, from, to }: { action: "promote" | "rollback"; from: string | null; to: string },
): Promise<boolean> {
  const now = Date.now();
  const target = within(deployments, scope, eq(deployments.version, to), promotable);
  const stillCurrent = sql`${environments.currentVersion} is ${from}`;
  return commit(
    author,
    { action: `deployment.${action}`, target: to, scope, detail: { from } },
    db
      .update(environments)
      .set({ currentVersion: to, revision: nextRevision() })
      .where(
        within(
          environments,
          scope,
          stillCurrent,
          exists(db.select({ id: deployments.id }).from(deployments).where(target)),
        ),
      ),
    db
      .update(deployments)
      .set({ status: "ready", promotedAt: now, touchedAt: now, ...(action === "promote" && { replaced: from }) })
      // The statement before this one is the audit entry, which is written only if the move was made.
      .where(sql`${target} and changes() > 0`),
  );
}

async function settle(base: Base, scope: Scope, version: string): Promise<Deployment> {
  await activatePending(base, within(environments, scope));
  return requireDeployment(base.db, scope, version);
}
