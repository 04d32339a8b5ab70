import { sql } from "drizzle-orm";
import type { BatchItem } from "drizzle-orm/batch";
import type { Act, Author } from "../core.ts";
import type { Caches } from "../database/caches.ts";
import type { Database } from "../database/database.ts";
import { auditLog } from "./tables.ts";

type Write = BatchItem<"sqlite">;

/**
 * The one way to make an administrative change: the writes and their audit entry become durable together, and this
 * process sees them at once. Resolves to whether `decisive` changed a row; if it did not, nothing is audited.
 */
export type Commit = (author: Author, act: Act, decisive: Write, ...others: Write[]) => Promise<boolean>;

export function createCommit(db: Database, caches: Caches): Commit {
  return async (author, act, decisive, ...others) => {
    const { at, tenant, environment, actor, action, target, detail, requestId } = entryOf(author, act);
    const record = db
      .insert(auditLog)
      .select(
        sql`select null, ${at}, ${tenant}, ${environment}, ${actor}, ${action}, ${target}, ${JSON.stringify(detail)},
          ${requestId} where changes() > 0`,
      )
      .returning({ id: auditLog.id });
    try {
      const [, recorded] = await db.batch([decisive, record, ...others]);
      return recorded.length > 0;
    } finally {
      // A batch whose answer was lost may have been applied.
      caches.invalidate(tenant ?? undefined);
    }
  };
}

/** For an act whose effect is not in the database. */
export async function recordAct(db: Database, author: Author, act: Act): Promise<void> {
  await db.insert(auditLog).values(entryOf(author, act));
}

function entryOf({ principal, requestId }: Author, act: Act): Omit<typeof auditLog.$inferSelect, "id"> {
  const member = principal?.kind === "operator" ? undefined : principal;
  const scope = act.scope ?? member?.scope;
  return {
    at: Date.now(),
    tenant: scope?.tenant ?? null,
    environment: scope?.environment ?? null,
    actor: member ? `key:${member.keyId}` : principal ? "operator" : "system",
    action: act.action,
    target: act.target,
    detail: act.detail ?? {},
    requestId: requestId ?? null,
  };
}
