import Database from "libsql";
import type { SqlDriver, SqlValue } from "../sqlite/driver.ts";

/** The SQLite host's driver on Node. `path` may be `:memory:`. */
export function openLibsql(path: string): SqlDriver {
  const database = new Database(path);
  database.exec(`
    PRAGMA busy_timeout = 5000;
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = FULL;
    PRAGMA fullfsync = ON;
    PRAGMA cache_size = -8192;
    PRAGMA journal_size_limit = 16777216;`);
  return {
    exec: (sql) => void database.exec(sql),
    prepare(sql) {
      const statement = database.prepare<[SqlValue[]]>(sql);
      if (statement.columns().length > 0) statement.raw();
      return {
        run: (parameters) => void statement.run(parameters),
        get: (parameters) => statement.get(parameters) as SqlValue[] | undefined,
        all: (parameters) => statement.all(parameters) as SqlValue[][],
      };
    },
    close: () => void database.close(),
  };
}
