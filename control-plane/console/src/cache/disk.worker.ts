import initSqlite, { type Database } from "@sqlite.org/sqlite-wasm";
import { openDatabase } from "@stepwell/control-plane/database/opfs";
import type { CacheRecord, DiskAnswer, DiskRequest, Patch } from "./records.ts";

const FORMAT = 1;
const SCHEMA = `
  create table contents (checksum text primary key, value text not null);
  create table records (kind text, id text, checksum text not null, primary key (kind, id)) without rowid;
  pragma user_version = ${FORMAT};`;

// Only the SAH pool driver is used. The other OPFS drivers would each start a worker, or warn of missing headers.
Object.assign(globalThis, { sqlite3ApiConfig: { disable: { vfs: { opfs: true, "opfs-wl": true } } } });
const sqlite = initSqlite();

/** The database is open only for the length of a request, so that every tab gets its turn. */
async function answer({ database, task }: DiskRequest): Promise<DiskAnswer> {
  const { db, format, close } = await openDatabase<Database>(await sqlite, { name: database, format: FORMAT });
  try {
    if (format === 0) db.transaction(() => db.exec(SCHEMA));
    if (task === "read") return { records: read(db) };
    db.transaction(() => (task === "clear" ? db.exec("delete from records; delete from contents") : write(db, task)));
    return { records: [] };
  } finally {
    close();
  }
}

function read(db: Database): CacheRecord[] {
  return db
    .selectObjects("select kind, id, checksum, value from records join contents using (checksum)")
    .map((row) => ({ ...row, value: JSON.parse(String(row.value)) }) as CacheRecord);
}

function write(db: Database, { put, remove }: Patch): void {
  for (const { kind, id } of remove) db.exec("delete from records where kind = ? and id = ?", { bind: [kind, id] });
  for (const { kind, id, checksum, value } of put) {
    db.exec("insert or ignore into contents values (?, ?)", { bind: [checksum, JSON.stringify(value)] });
    db.exec("insert or replace into records values (?, ?, ?)", { bind: [kind, id, checksum] });
  }
  db.exec("delete from contents where checksum not in (select checksum from records)");
}

addEventListener("message", async ({ data }: MessageEvent<DiskRequest>) => {
  postMessage(await answer(data).catch((error: unknown): DiskAnswer => ({ failure: String(error) })));
});
