import type { Sqlite3Static } from "@sqlite.org/sqlite-wasm";
import { migrate } from "@stepwell/control-plane";
import { FORMAT, Store } from "./database.ts";

/** Opens a copy in memory, and throws the reason if this release could not run on it. */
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
    await migrate(new Store(db).control);
  } finally {
    db.close();
  }
}
