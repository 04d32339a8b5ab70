import type { FleetTarget } from "@stepwell/sdk/api";
import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const fleets = sqliteTable("fleets", {
  id: text().primaryKey(),
  target: text({ mode: "json" }).$type<FleetTarget>().notNull(),
  /** Encrypted. */
  secret: text().notNull(),
  createdAt: integer("created_at").notNull(),
});
