import type { Json } from "@stepwell/sdk/values";
import { sql } from "drizzle-orm";
import type { BatchItem } from "drizzle-orm/batch";
import type { Principal } from "../access/principal.ts";
import type { Caches } from "../database/caches.ts";
import type { Database } from "../database/database.ts";
import { auditLog } from "./tables.ts";

/** What the audit log records of an administrative action. */
export interface AuditRecord {
  /** Such as `run.delete`. */
  action: string;
  target: string;
  /** Never a secret. */
  detail?: Json;
  /** The tenant or environment acted on, if not the caller's own environment. */
  scope?: { tenant: string; environment?: string };
}

/** Who performs an action. With no principal, the platform itself does. */
export interface Initiator {
  principal?: Principal | undefined;
  requestId?: string;
}

export type Write = BatchItem<"sqlite">;

/**
 * The only way to make an administrative change: commits the writes and their audit entry together, and drops what
 * this process has cached of the tenant. Resolves to whether `decisive` changed a row; if it did not, nothing is audited.
 */
export type Commit = (
  initiator: Initiator,
  record: AuditRecord,
  decisive: Write,
  ...others: Write[]
) => Promise<boolean>;

export function createCommit(db: Database, caches: Caches): Commit {
  return async (initiator, record, decisive, ...others) => {
    const { at, tenant, environment, actor, action, target, detail, requestId } = entryOf(initiator, record);
    const insertEntry = db
      .insert(auditLog)
      .select(
        sql`select null, ${at}, ${tenant}, ${environment}, ${actor}, ${action}, ${target}, ${JSON.stringify(detail)},
          ${requestId} where changes() > 0`,
      )
      .returning({ id: auditLog.id });
    try {
      const [, recorded] = await db.batch([decisive, insertEntry, ...others]);
      return recorded.length > 0;
    } finally {
      // A batch whose answer was lost may have been applied.
      caches.invalidate(tenant ?? undefined);
    }
  };
}

export async function writeAudit(
  db: Database,
  initiator: Initiator,
  record: AuditRecord,
  writes: Write[],
): Promise<void> {
  await db.batch([db.insert(auditLog).values(entryOf(initiator, record)), ...writes]);
}

function entryOf({ principal, requestId }: Initiator, record: AuditRecord): Omit<typeof auditLog.$inferSelect, "id"> {
  const caller = principal?.kind === "operator" ? undefined : principal;
  const scope = record.scope ?? caller?.scope;
  return {
    at: Date.now(),
    tenant: scope?.tenant ?? null,
    environment: scope?.environment ?? null,
    actor: caller ? `key:${caller.keyId}` : principal ? "operator" : "system",
    action: record.action,
    target: record.target,
    detail: record.detail ?? {},
    requestId: requestId ?? null,
  };
}
