import Database from "libsql";
import type { SqliteConnection, SqlValue } from "../sqlite/connection.ts";
import { WriteAheadLog } from "./write-ahead-log.ts";

/** Opens the SQLite host's connection on Node. `path` may be `:memory:`. */
export function openLibsql(path: string): SqliteConnection {
  const database = new Database(path);
  // With NORMAL, SQLite syncs checkpoints and the log's header. Syncing each commit is left to `log`.
  database.exec(`
    PRAGMA busy_timeout = 5000;
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = NORMAL;
    PRAGMA fullfsync = ON;
    PRAGMA cache_size = -8192;
    PRAGMA journal_size_limit = 16777216;`);
  const log = new WriteAheadLog(path === ":memory:" ? undefined : `${path}-wal`);
  return {
    exec(sql) {
      log.check();
      database.exec(sql);
      if (!database.inTransaction) log.sync();
    },
    commit(isLarge) {
      database.exec("COMMIT");
      if (isLarge || log.isSlow) return log.syncInBackground();
      log.sync();
      return undefined;
    },
    checkpoint() {
      try {
        log.check();
        database.exec("PRAGMA wal_checkpoint(PASSIVE)");
      } catch {
        // The log still has every commit. SQLite tries again by itself, and the next commit meets the disk's fault.
      }
    },
    prepare(sql) {
      const statement = database.prepare<[SqlValue[]]>(sql);
      if (statement.columns().length > 0) statement.raw();
      const checked = (): typeof statement => {
        log.check();
        return statement;
      };
      return {
        run: (parameters) => void checked().run(parameters),
        get: (parameters) => checked().get(parameters) as SqlValue[] | undefined,
        all: (parameters) => checked().all(parameters) as SqlValue[][],
      };
    },
    close() {
      database.close();
      log.close();
    },
  };
}
