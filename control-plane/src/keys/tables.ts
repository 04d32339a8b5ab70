import type { Role } from "@stepwell/sdk/api";
import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const keys = sqliteTable(
  "keys",
  {
    id: text().primaryKey(),
    tenant: text().notNull(),
    environment: text().notNull(),
    name: text().notNull(),
    role: text().$type<Role>().notNull(),
    /** The SHA-256 of the whole key. A key is 192 random bits, so a slow hash would add nothing. */
    hash: text().notNull(),
    createdAt: integer("created_at").notNull(),
    expiresAt: integer("expires_at"),
    lastUsedAt: integer("last_used_at"),
    revokedAt: integer("revoked_at"),
  },
  (table) => [index("keys_by_scope").on(table.tenant, table.environment)],
);
