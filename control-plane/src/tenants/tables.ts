import type { Quotas, Standing } from "@stepwell/sdk/api";
import { sql } from "drizzle-orm";
import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const tenants = sqliteTable(
  "tenants",
  {
    name: text().primaryKey(),
    status: text().$type<Standing>().notNull(),
    /** Only the quotas that differ from the defaults. */
    quotas: text({ mode: "json" }).$type<Partial<Quotas>>().notNull(),
    fleet: text().notNull(),
    createdAt: integer("created_at").notNull(),
  },
  (table) => [index("tenants_by_fleet").on(table.fleet), index("tenants_by_status").on(table.status)],
);

export const environments = sqliteTable(
  "environments",
  {
    tenant: text().notNull(),
    environment: text().notNull(),
    status: text().$type<Standing>().notNull(),
    /** Encrypted, as is the previous one. */
    signingSecret: text("signing_secret").notNull(),
    previousSecret: text("previous_secret"),
    previousExpiresAt: integer("previous_expires_at"),
    retentionMs: integer("retention_ms").notNull(),
    currentVersion: text("current_version"),
    /** Rises with each change that the orchestrator needs. `activatedRevision` is the last that it has acknowledged. */
    revision: integer().notNull().default(0),
    activatedRevision: integer("activated_revision").notNull().default(0),
    createdAt: integer("created_at").notNull(),
    deletedAt: integer("deleted_at"),
  },
  (table) => [
    primaryKey({ columns: [table.tenant, table.environment] }),
    // Partial indexes for the rare rows that maintenance looks for every few seconds.
    index("environments_to_activate").on(table.revision).where(sql`activated_revision < revision`),
    index("environments_to_remove").on(table.deletedAt).where(sql`deleted_at is not null`),
  ],
);
