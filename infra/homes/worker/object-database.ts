import type { DurableObjectStorage } from "@cloudflare/workers-types";
import type { SqlDriver, SqlRows, SqlStatement } from "@stepwell/control-plane";

/** The control plane's database in a Durable Object's own SQLite. */
export function objectDatabase(storage: DurableObjectStorage): SqlDriver {
  const run = ({ sql, args }: SqlStatement): SqlRows => [...storage.sql.exec(sql, ...args).raw()];
  return {
    execute: async (statement) => run(statement),
    batch: async (statements) => storage.transactionSync(() => statements.map(run)),
  };
}
