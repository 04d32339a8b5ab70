import { statSync } from "node:fs";
import { messageOf } from "@stepwell/sdk/wire";
import Database from "libsql";

const PAGES_AT_ONCE = 256;

/** A read transaction on a database that another process may be writing. */
export class Snapshot {
  readonly #database: Database.Database;

  constructor(path: string) {
    // Throws if the file is missing, since opening would create it.
    statSync(path);
    this.#database = new Database(path, { timeout: 5_000 });
  }

  /** Changes whenever another connection commits. */
  version(): unknown {
    return firstValue(this.#database, "PRAGMA data_version");
  }

  /** Pins the database as it is now. */
  take(): void {
    if (this.#database.inTransaction) this.#database.exec("ROLLBACK");
    this.#database.exec("BEGIN");
    firstValue(this.#database, "SELECT count(*) FROM sqlite_schema");
  }

  /** The pinned database as one file, in pieces. `VACUUM INTO` would do, but cannot run inside a transaction. */
  *pages(): Generator<Buffer> {
    const count = Number(firstValue(this.#database, "PRAGMA page_count"));
    const read = this.#database.prepare("SELECT data FROM sqlite_dbpage WHERE pgno = ?").raw();
    for (let first = 1; first <= count; first += PAGES_AT_ONCE) {
      const length = Math.min(PAGES_AT_ONCE, count - first + 1);
      yield Buffer.concat(Array.from({ length }, (_, offset) => (read.get([first + offset]) as [Buffer])[0]));
    }
  }

  close(): void {
    if (this.#database.inTransaction) this.#database.exec("ROLLBACK");
    this.#database.close();
  }
}

/** Describes the damage, if any, in a database that nobody else has open. A sound database is left as a single file. */
export function checkIntegrity(path: string): string | undefined {
  if (!statSync(path, { throwIfNoEntry: false })?.size) return "it is missing or empty";
  const database = new Database(path);
  try {
    const verdict = String(firstValue(database, "PRAGMA quick_check(1)"));
    if (verdict !== "ok") return verdict.replaceAll("\n", " ");
    // Remove the write-ahead log here. libSQL finishes closing only when its statements are garbage-collected, and the
    // log's files would otherwise vanish at that later moment.
    database.exec("PRAGMA journal_mode = DELETE");
    return undefined;
  } catch (cause) {
    return messageOf(cause);
  } finally {
    database.close();
  }
}

function firstValue(database: Database.Database, sql: string): unknown {
  return (database.prepare(sql).raw().all([]) as unknown[][])[0]?.[0];
}
