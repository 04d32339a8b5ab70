import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

/** Answers to requests that had an `Idempotency-Key`. */
export const storedAnswers = sqliteTable(
  "stored_answers",
  {
    /** `<tenant>/<environment>`, or `operator`. */
    owner: text().notNull(),
    /** A digest of the request's path and its idempotency key. */
    request: text().notNull(),
    caller: text().notNull(),
    /** Encrypted. `null` while the first request is in progress. */
    answer: text(),
    expiresAt: integer("expires_at").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.owner, table.request] }),
    index("stored_answers_by_expiry").on(table.expiresAt),
  ],
);
