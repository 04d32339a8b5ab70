import initSqlite, { type Database, type PreparedStatement, type Sqlite3Static } from "@sqlite.org/sqlite-wasm";
import { type BlobStore, type SqlDriver as ControlDriver, migrate, type SqlStatement } from "@stepwell/control-plane";
import { isStorageFull } from "@stepwell/control-plane/database/opfs";
import { type SqliteConnection, type SqlValue, STORAGE_FORMAT } from "@stepwell/orchestrator/hosts/sqlite";
import { randomHex } from "@stepwell/sdk/wire";

/** The actors' storage format, which is the file's `user_version`. The control plane versions its schema itself. */
export const FORMAT = STORAGE_FORMAT;

/** The file system reports a write that is over the quota as an I/O error. */
const SQLITE_IOERR = 10;

export function loadSqlite(): Promise<Sqlite3Static> {
  // These two file systems need special HTTP headers, and warn on the console without them.
  Object.assign(globalThis, { sqlite3ApiConfig: { disable: { vfs: { opfs: true, "opfs-wl": true } } } });
  return initSqlite();
}

/**
 * One connection for the actors, the control plane and the bundles, so that an export is one file. Their transactions
 * cannot interleave, as each is synchronous.
 */
export class BrowserDatabase {
  /** When a write last failed for want of room. */
  fullAt = 0;
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  readonly actors: SqliteConnection = {
    exec: (sql) => void this.#detectFull(() => this.#db.exec(sql)),
    prepare: (sql) => {
      const statement = this.#db.prepare(sql);
      const all = (parameters: SqlValue[]): SqlValue[][] => this.#detectFull(() => rowsOf(statement, parameters));
      return { all, run: all, get: (parameters) => all(parameters)[0] };
    },
    close() {},
  };

  readonly control: ControlDriver = {
    execute: async (statement) => this.#detectFull(() => this.#query(statement)),
    batch: async (statements) =>
      this.#detectFull(() => this.#db.transaction(() => statements.map((statement) => this.#query(statement)))),
  };

  readonly blobs: BlobStore = {
    put: async (key, bytes) => this.#put(key, bytes),
    get: async (key) => this.read(key),
    delete: async (key) => void this.#db.exec({ sql: "delete from browser_files where key = ?", bind: [key] }),
  };

  /** Makes this home's own table, and gives the control plane's master secret. */
  initialise(): string {
    this.actors.exec("create table if not exists browser_files (key text primary key, bytes blob not null)");
    if (!this.read("master-secret")) this.#put("master-secret", new TextEncoder().encode(randomHex(32)));
    return new TextDecoder().decode(this.read("master-secret"));
  }

  read(key: string): Uint8Array<ArrayBuffer> | undefined {
    const bytes = this.#db.selectValue("select bytes from browser_files where key = ?", [key]);
    return bytes instanceof Uint8Array ? new Uint8Array(bytes) : undefined;
  }

  #put(key: string, bytes: Uint8Array): void {
    this.#detectFull(() =>
      this.#db.exec({ sql: "insert or replace into browser_files values (?, ?)", bind: [key, bytes] }),
    );
  }

  #query({ sql, args }: SqlStatement): SqlValue[][] {
    const statement = this.#db.prepare(sql);
    try {
      return rowsOf(statement, args);
    } finally {
      statement.finalize();
    }
  }

  #detectFull<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      const resultCode = error instanceof Error ? Number(Reflect.get(error, "resultCode")) : 0;
      if (isStorageFull(error) || (resultCode & 0xff) === SQLITE_IOERR) this.fullAt = Date.now();
      throw error;
    }
  }
}

function rowsOf(statement: PreparedStatement, parameters: SqlValue[]): SqlValue[][] {
  const rows: SqlValue[][] = [];
  try {
    if (parameters.length > 0) statement.bind(parameters);
    while (statement.step()) rows.push(statement.get([]) as SqlValue[]);
  } finally {
    statement.reset(true);
  }
  return rows;
}

/** Opens a copy of an exported database in memory, and throws the reason if this release could not run on it. */
export async function checkExport({ oo1, capi, wasm }: Sqlite3Static, file: Uint8Array): Promise<void> {
  if (new TextDecoder().decode(file.subarray(0, 15)) !== "SQLite format 3") throw new Error("It is not a SQLite file.");
  const db = new oo1.DB();
  try {
    // These two bytes ask for a write-ahead log, which a database in memory cannot have.
    const copy = wasm.allocFromTypedArray(file.slice().fill(1, 18, 20));
    const flags = capi.SQLITE_DESERIALIZE_FREEONCLOSE | capi.SQLITE_DESERIALIZE_RESIZEABLE;
    db.checkRc(capi.sqlite3_deserialize(db, "main", copy, file.length, file.length, flags));
    if (db.selectValue("pragma quick_check") !== "ok") throw new Error("It is damaged.");
    if (!db.selectValue("select 1 from sqlite_schema where name = 'browser_files'")) {
      throw new Error("It was not made by exportDatabase().");
    }
    const format = Number(db.selectValue("pragma user_version"));
    if (format > FORMAT) throw new Error(`It has format ${format}, and this release reads up to ${FORMAT}.`);
    await migrate(new BrowserDatabase(db).control);
  } finally {
    db.close();
  }
}
