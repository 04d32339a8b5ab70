import { index, integer, primaryKey, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";

export const deployments = sqliteTable(
  "deployments",
  {
    id: integer().primaryKey({ autoIncrement: true }),
    tenant: text().notNull(),
    environment: text().notNull(),
    version: text().notNull(),
    hash: text().notNull(),
    sizeBytes: integer("size_bytes").notNull(),
    /**
     * Only a `ready` deployment takes new runs. Runners can also load a `checking` or `retired` one. `retired` means
     * that garbage collection found no use for it, and will delete it if that is still so after a grace period.
     */
    status: text({ enum: ["checking", "ready", "retired", "deleting"] }).notNull(),
    /** When the deployment was last uploaded, promoted, retired or found to be needed. */
    touchedAt: integer("touched_at").notNull(),
    /** The version that this one replaced as current, which a rollback returns to. */
    replaced: text(),
    createdBy: text("created_by").notNull(),
    createdAt: integer("created_at").notNull(),
    promotedAt: integer("promoted_at"),
    workflows: text({ mode: "json" }).$type<string[]>().notNull(),
    /** JSON. The last column, so that SQLite can read the others without paging through it. */
    manifest: text(),
  },
  (table) => [
    uniqueIndex("deployments_by_version").on(table.tenant, table.environment, table.version),
    index("deployments_by_touch").on(table.touchedAt),
  ],
);

/** Nonces of signed requests, kept until their timestamps are too old to pass. */
export const nonces = sqliteTable(
  "nonces",
  {
    tenant: text().notNull(),
    environment: text().notNull(),
    nonce: text().notNull(),
    expiresAt: integer("expires_at").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.tenant, table.environment, table.nonce] }),
    index("nonces_by_expiry").on(table.expiresAt),
  ],
);
