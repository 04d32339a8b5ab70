import { type SQL, sql } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import { nextTurn } from "../turns/turns.ts";
import type { Database } from "./database.ts";

export const ROWS_PER_DELETE = 1_000;

/**
 * Deletes up to `ROWS_PER_DELETE` of the rows that meet a condition, and resolves to whether there were any. It reads
 * first, as even a write that changes nothing takes the lock.
 */
export async function deleteSome(db: Database, table: SQLiteTable, condition: SQL | undefined): Promise<boolean> {
  const rows = sql`select rowid from ${table} where ${condition}`;
  if ((await db.all(sql`${rows} limit 1`)).length === 0) return false;
  await db.run(sql`delete from ${table} where rowid in (${rows} limit ${ROWS_PER_DELETE})`);
  return true;
}

/** Deletes every row that meets a condition, in many transactions with a turn of the event loop between. */
export async function deleteAll(db: Database, table: SQLiteTable, condition: SQL | undefined): Promise<void> {
  while (await deleteSome(db, table, condition)) await nextTurn();
}
