import type { Json } from "@stepwell/sdk/values";
import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const auditLog = sqliteTable(
  "audit_log",
  {
    id: integer().primaryKey({ autoIncrement: true }),
    at: integer().notNull(),
    tenant: text(),
    environment: text(),
    actor: text().notNull(),
    action: text().notNull(),
    target: text().notNull(),
    detail: text({ mode: "json" }).$type<Json>().notNull(),
    requestId: text("request_id"),
  },
  (table) => [index("audit_log_by_scope").on(table.tenant, table.environment)],
);
