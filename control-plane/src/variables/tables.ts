import { integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const variables = sqliteTable(
  "variables",
  {
    tenant: text().notNull(),
    environment: text().notNull(),
    name: text().notNull(),
    /** The size of the name and the value before encryption. */
    sizeBytes: integer("size_bytes").notNull(),
    updatedAt: integer("updated_at").notNull(),
    /** Encrypted. */
    value: text().notNull(),
    /** A plain variable is no secret, so it can be read back and is not masked. */
    plain: integer({ mode: "boolean" }).notNull().default(false),
  },
  (table) => [primaryKey({ columns: [table.tenant, table.environment, table.name] })],
);
