import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const sessions = sqliteTable(
  "sessions",
  {
    /** The SHA-256 of the cookie. */
    hash: text().primaryKey(),
    /** The key that signed in, or `operator:` and a digest that changes with the operator key. */
    keyId: text("key_id").notNull(),
    expiresAt: integer("expires_at").notNull(),
  },
  (table) => [index("sessions_by_expiry").on(table.expiresAt)],
);
