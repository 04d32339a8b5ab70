import { backoffMs } from "@stepwell/sdk/wire";

/** What `openDatabase` needs of `@sqlite.org/sqlite-wasm` 3.54 or later, initialised in a dedicated worker. */
export interface SqliteModule<Db> {
  capi: { sqlite3_js_db_export(db: NoInfer<Db>): Uint8Array };
  installOpfsSAHPoolVfs(options: {
    name: string;
    directory: string;
    initialCapacity: number;
    preserveOnInitFailure: boolean;
    forceReinitIfPreviouslyFailed: boolean;
  }): Promise<Pool<Db>>;
}

interface Pool<Db> {
  OpfsSAHPoolDb: new (file: string) => Db;
  reserveMinimumCapacity(files: number): Promise<unknown>;
  importDb(file: string, bytes: Uint8Array): number | Promise<number>;
  getFileNames(): string[];
  unlink(file: string): unknown;
  pauseVfs(): unknown;
  unpauseVfs(): Promise<unknown>;
}

interface Connection {
  exec(sql: string): unknown;
  selectValue(sql: string): unknown;
  close(): void;
}

export interface OpenOptions {
  /** One database per name and origin. */
  name: string;
  /** The caller's own format, from 1. A database written in a later one is refused. */
  format: number;
  /** Aborts the wait for another tab to close the database. */
  signal?: AbortSignal;
}

/** A database that no other tab has open. Ending the worker releases it, as `close` does. */
export interface OwnedDatabase<Db> {
  /** The connection. `replace` opens a new one, so prepared statements do not survive it. */
  readonly db: Db;
  /** The format found on opening: 0 for a new database. The caller sets `pragma user_version` as it migrates. */
  readonly format: number;
  /** A complete SQLite file. It writes nothing, so it works when storage is full. Not inside a transaction. */
  export(): Uint8Array;
  /**
   * Replaces the whole database with a SQLite file, which the caller has checked. It is all or nothing. `letGo` is
   * called once the file is stored, and must end every use of the old database.
   */
  replace(file: Uint8Array, letGo: () => Promise<void>): Promise<void>;
  close(): void;
}

const ROOT = "stepwell";
/** The database is in one of these files. `replace` writes the other in full before it removes the first. */
const FILES = ["/database.sqlite", "/database-2.sqlite"] as const;
/** File handles in the pool: the database, its log, and two for temporary files or a replacement. */
const CAPACITY = 4;
/** How long to wait for a closed tab's file handles, which can outlast its Web Lock. */
const HANDOVER_MS = 10_000;

/** Opens a database in the origin's private file system, once no other tab holds it. Needs no special headers. */
export async function openDatabase<Db extends Connection>(
  sqlite: SqliteModule<Db>,
  { name, format, signal }: OpenOptions,
): Promise<OwnedDatabase<Db>> {
  await rootFolder();
  const entry = encodeURIComponent(name);
  const release = await lock(entry, signal);
  let pool: Pool<Db> | undefined;
  let db: Db | undefined;
  function close(): void {
    try {
      db?.close();
      pool?.pauseVfs();
    } finally {
      release();
    }
  }
  try {
    pool = await retryWhileLocked(() => attach(sqlite, entry));
    // A first open that ran out of storage may have left the pool too small.
    await pool.reserveMinimumCapacity(CAPACITY);
    let path = keepOneFile(pool);
    db = connect(pool, path);
    const found = Number(db.selectValue("pragma user_version"));
    if (found > format) {
      const versions = `is in format ${found}, and this code reads up to ${format}`;
      throw new StorageError("newer_format", `The database "${name}" ${versions}. Reload to get the newer code.`);
    }
    const files = pool;
    const owned = {
      db,
      format: found,
      close,
      export: (): Uint8Array => sqlite.capi.sqlite3_js_db_export(owned.db),
      async replace(file: Uint8Array, letGo: () => Promise<void>): Promise<void> {
        const next = path === FILES[0] ? FILES[1] : FILES[0];
        await files.importDb(next, file);
        await letGo();
        owned.db.close();
        remove(files, path);
        path = next;
        db = connect(files, path);
        owned.db = db;
      },
    };
    return owned;
  } catch (error) {
    close();
    if (!isStorageFull(error)) throw error;
    throw new StorageError("full", "This site's storage is full. Free some space, then reload.", { cause: error });
  }
}

/**
 * Deletes every database whose name starts with `prefix`, each once its owner has closed it. It works in a page too.
 * A worker that has opened one of them must be ended: it cannot open that name again.
 */
export async function deleteDatabases(prefix: string): Promise<void> {
  const root = await rootFolder();
  const entries: string[] = [];
  for await (const entry of root.keys()) if (entry.startsWith(encodeURIComponent(prefix))) entries.push(entry);
  for (const entry of entries) {
    const release = await lock(entry);
    await retryWhileLocked(() => root.removeEntry(entry, { recursive: true }))
      .catch((error: unknown) => {
        if (!isNamed(error, "NotFoundError")) throw error;
      })
      .finally(release);
  }
}

async function rootFolder(): Promise<FileSystemDirectoryHandle> {
  try {
    if (!navigator.locks) throw new TypeError("Web Locks are missing.");
    return await (await navigator.storage.getDirectory()).getDirectoryHandle(ROOT, { create: true });
  } catch (cause) {
    if (isStorageFull(cause))
      throw new StorageError("full", "This site's storage is full. Free some space.", { cause });
    const fix = "Serve the page over HTTPS or from localhost, and leave any private window.";
    throw new StorageError("unsupported", `This browser gives the page no private file system (OPFS). ${fix}`, {
      cause,
    });
  }
}

/** Takes a database's Web Lock, and resolves to the function that releases it. */
function lock(entry: string, signal?: AbortSignal): Promise<() => void> {
  return new Promise((resolve, reject) => {
    const held = (): Promise<void> => new Promise((release) => resolve(release));
    navigator.locks.request(`${ROOT}/${entry}`, { ...(signal && { signal }) }, held).catch(reject);
  });
}

async function attach<Db>(sqlite: SqliteModule<Db>, entry: string): Promise<Pool<Db>> {
  // The module keeps one pool per name, so a second open finds the paused one.
  const pool = await sqlite.installOpfsSAHPoolVfs({
    name: `${ROOT}-${entry}`,
    directory: `/${ROOT}/${entry}`,
    initialCapacity: CAPACITY,
    // Without this, losing a race for the file handles deletes the folder.
    preserveOnInitFailure: true,
    forceReinitIfPreviouslyFailed: true,
  });
  await pool.unpauseVfs();
  return pool;
}

/** Both files exist after an interrupted `replace`. Each is complete and neither was confirmed, so either will do. */
function keepOneFile(pool: Pool<unknown>): string {
  const kept = FILES.find((path) => pool.getFileNames().includes(path)) ?? FILES[0];
  for (const path of FILES) if (path !== kept) remove(pool, path);
  return kept;
}

function remove(pool: Pool<unknown>, path: string): void {
  pool.unlink(path);
  pool.unlink(`${path}-wal`);
}

function connect<Db extends Connection>(pool: Pool<Db>, path: string): Db {
  const db = new pool.OpfsSAHPoolDb(path);
  try {
    // The pool has no shared memory, so a write-ahead log works only if the exclusive mode is set before all else.
    db.exec("pragma locking_mode = exclusive; pragma journal_mode = wal; pragma synchronous = full");
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

async function retryWhileLocked<T>(attempt: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + HANDOVER_MS;
  for (let failures = 1; ; failures++) {
    try {
      return await attempt();
    } catch (cause) {
      if (!isNamed(cause, "NoModificationAllowedError")) throw cause;
      if (Date.now() > deadline) {
        throw new StorageError("busy", "Another tab still holds the database. Close it, then reload.", { cause });
      }
      await new Promise((resolve) => setTimeout(resolve, backoffMs({ initialMs: 20, maxDelayMs: 250 }, failures)));
    }
  }
}

function isNamed(error: unknown, name: string): boolean {
  return error instanceof Error && error.name === name;
}

/**
 * Why a browser cannot store a database. There is no fallback to memory: that is the caller's decision.
 * @example
 * await connect({ worker: () => new Worker("./worker.js", { type: "module" }) }).catch((error) => {
 *   if (error instanceof StorageError) alert(error.message);
 * });
 */
export class StorageError extends Error {
  override name = "StorageError";
  readonly code: "unsupported" | "busy" | "full" | "newer_format";

  constructor(code: StorageError["code"], message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

const SQLITE_FULL = 13;

/** Whether an error of OPFS or SQLite says that the origin's quota is used up. */
export function isStorageFull(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  if (error instanceof StorageError) return error.code === "full";
  return error.name === "QuotaExceededError" || Reflect.get(error, "resultCode") === SQLITE_FULL;
}
