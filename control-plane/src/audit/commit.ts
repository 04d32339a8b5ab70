import type { Json } from "@stepwell/sdk/values";
import { sql } from "drizzle-orm";
import type { BatchItem } from "drizzle-orm/batch";
import type { Principal } from "../access/principal.ts";
import type { Caches } from "../database/caches.ts";
import type { Database } from "../database/database.ts";
import { auditLog } from "./tables.ts";

/** An administrative act. */
export interface Act {
  /** Such as `run.delete`. */
  action: string;
  target: string;
  /** Never a secret. */
  detail?: Json;
  /** Where it was done, if not in the caller's own environment. */
  scope?: { tenant: string; environment?: string };
}

/** Who does an act. With no principal it is the platform itself. */
export interface Author {
  principal?: Principal | undefined;
  requestId?: string;
}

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
