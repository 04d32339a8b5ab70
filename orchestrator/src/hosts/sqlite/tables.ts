import type { Range } from "../../actors/actor.ts";
import type { SqliteConnection, SqliteStatement, SqlValue } from "./connection.ts";

/** The file's `user_version`. Version 1 has no deleted actors that wait to be cleared. */
export const STORAGE_FORMAT = 2;

// Addresses are random, so entries refer to a rising integer: new rows then land on the same few pages however large
// the file is. `entries` keeps its rowid because a WITHOUT ROWID table reads a long value whole to compare its key.
const SCHEMA = `
  BEGIN;
  CREATE TABLE actors (id INTEGER PRIMARY KEY, address TEXT NOT NULL UNIQUE, alarm INTEGER);
  CREATE INDEX actors_by_alarm ON actors (alarm) WHERE alarm IS NOT NULL;
  CREATE TABLE entries (actor INTEGER NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, UNIQUE (actor, key));
  PRAGMA user_version = ${STORAGE_FORMAT};
  COMMIT;`;

const RANGE = "SELECT key, value FROM entries WHERE actor = ? AND key >= ? AND key < ? ORDER BY key";

const QUERIES = {
  find: "SELECT id, alarm FROM actors WHERE address = ?",
  create: "INSERT INTO actors (id, address, alarm) VALUES (?, ?, ?)",
  remove: "DELETE FROM actors WHERE id = ?",
  setAlarm: "UPDATE actors SET alarm = ? WHERE id = ?",
  alarms: "SELECT address, alarm FROM actors WHERE alarm IS NOT NULL ORDER BY alarm LIMIT ?",
  get: "SELECT value FROM entries WHERE actor = ? AND key = ?",
  forward: `${RANGE} LIMIT ?`,
  backward: `${RANGE} DESC LIMIT ?`,
  put: "INSERT INTO entries VALUES (?, ?, ?) ON CONFLICT (actor, key) DO UPDATE SET value = excluded.value",
  delete: "DELETE FROM entries WHERE actor = ? AND key = ?",
  sizes: "SELECT key, octet_length(value) FROM entries WHERE actor = ? ORDER BY key LIMIT ?",
  clear: "DELETE FROM entries WHERE actor = ? AND key <= ?",
  markDeleted: "UPDATE actors SET address = ':' || id, alarm = NULL WHERE id = ?",
  // No kind is empty, so only the address of a deleted actor starts with a colon.
  firstDeleted: "SELECT id FROM actors WHERE address >= ':' AND address < ';' LIMIT 1",
};

/** What a row costs to write or delete apart from its value, as a length of value that costs the same. */
export const ROW_COST = 1024;
/** How much of a deleted actor goes with the commit that deletes it, and how much of the rest with each `clearDeleted`. */
const CLEARED_AT_ONCE = 128 * 1024;
const CLEARED_LATER = 2 * 1024 * 1024;

/** The SQL behind the host. Keys arrive escaped. */
export class Tables {
  /** Deleted actors may have entries left, for `clearDeleted`. */
  hasDeleted: boolean;
  readonly #connection: SqliteConnection;
  readonly #statements = new Map<keyof typeof QUERIES, SqliteStatement>();
  #lastId: number;

  constructor(connection: SqliteConnection) {
    this.#connection = connection;
    const format = Number(connection.prepare("PRAGMA user_version").get([])?.[0]);
    if (format > STORAGE_FORMAT) {
      throw new Error(
        `The stored runs have format ${format}, and this Stepwell reads up to format ${STORAGE_FORMAT}. Upgrade Stepwell.`,
      );
    }
    if (format === 0) connection.exec(SCHEMA);
    else if (format < STORAGE_FORMAT) connection.exec(`PRAGMA user_version = ${STORAGE_FORMAT}`);
    this.hasDeleted = this.#statement("firstDeleted").get([]) !== undefined;
    this.#lastId = Number(connection.prepare("SELECT max(id) FROM actors").get([])?.[0] ?? 0);
  }

  /** The promise, if there is one, and `isLarge` are as in `SqliteConnection.commit`. */
  transaction(write: () => void, isLarge: boolean): Promise<void> | undefined {
    this.#connection.exec("BEGIN IMMEDIATE");
    try {
      write();
      if (this.#connection.commit) return this.#connection.commit(isLarge);
      this.#connection.exec("COMMIT");
      return undefined;
    } catch (cause) {
      try {
        this.#connection.exec("ROLLBACK");
      } catch {
        // After a full disk or an I/O error SQLite has rolled back already.
      }
      throw cause;
    }
  }

  checkpoint(): void {
    this.#connection.checkpoint?.();
  }

  find(address: string): { id: number; alarm: number | null } | undefined {
    const row = this.#statement("find").get([address]);
    return row && { id: Number(row[0]), alarm: row[1] === null ? null : Number(row[1]) };
  }

  create(address: string, alarm: number | null): number {
    this.#statement("create").run([++this.#lastId, address, alarm]);
    return this.#lastId;
  }

  /** Deletes the actor. If it is large, that frees its address and leaves most of its entries to `clearDeleted`. */
  remove(id: number): void {
    if (this.#clear(id, CLEARED_AT_ONCE) > 0) return;
    this.#statement("markDeleted").run([id]);
    this.hasDeleted = true;
  }

  /** Deletes a bounded part of what `remove` has left. */
  clearDeleted(): void {
    for (let budget = CLEARED_LATER; budget > 0; ) {
      const row = this.#statement("firstDeleted").get([]);
      // Only a call that has deleted nothing may say so, as its transaction may yet be rolled back.
      if (!row && budget === CLEARED_LATER) this.hasDeleted = false;
      if (!row) return;
      budget = this.#clear(Number(row[0]), budget);
    }
  }

  setAlarm(id: number, at: number | null): void {
    this.#statement("setAlarm").run([at, id]);
  }

  earliestAlarms(limit: number): Array<{ address: string; at: number }> {
    const rows = this.#statement("alarms").all([limit]);
    return rows.map(([address, at]) => ({ address: String(address), at: Number(at) }));
  }

  get(id: number, key: string): string | undefined {
    const row = this.#statement("get").get([id, key]);
    return row && decodeValue(row[0]);
  }

  list(id: number, { start, end, limit = -1, reverse }: Range): Array<[string, string]> {
    const rows = this.#statement(reverse ? "backward" : "forward").all([id, start, end, limit]);
    return rows.map(([key, value]) => [String(key), decodeValue(value)]);
  }

  put(id: number, key: string, value: string): void {
    this.#statement("put").run([id, key, encodeValue(value)]);
  }

  delete(id: number, key: string): void {
    this.#statement("delete").run([id, key]);
  }

  /** Deletes an actor's entries, and then the actor, as far as `budget` goes. Returns what is left of the budget. */
  #clear(id: number, budget: number): number {
    let left = budget - ROW_COST;
    let last: SqlValue | undefined;
    for (const [key, size] of this.#statement("sizes").all([id, Math.ceil(budget / ROW_COST)])) {
      last = key;
      left -= ROW_COST + Number(size);
      if (left <= 0) break;
    }
    if (last !== undefined) this.#statement("clear").run([id, last]);
    if (left > 0) this.#statement("remove").run([id]);
    return left;
  }

  #statement(name: keyof typeof QUERIES): SqliteStatement {
    let statement = this.#statements.get(name);
    if (!statement) {
      statement = this.#connection.prepare(QUERIES[name]);
      this.#statements.set(name, statement);
    }
    return statement;
  }
}

/** Marks a value stored as a JSON string, because a driver would damage its NUL or its half of a surrogate pair. */
const QUOTED = "\x01";

function encodeValue(value: string): string {
  const fragile = value.startsWith(QUOTED) || value.includes("\0") || !value.isWellFormed();
  return fragile ? QUOTED + JSON.stringify(value) : value;
}

function decodeValue(column: SqlValue | undefined): string {
  const text = String(column);
  return text.startsWith(QUOTED) ? String(JSON.parse(text.slice(1))) : text;
}
