import type { Client, ResultSet } from "@libsql/client";
import type { SqlDriver, SqlRows } from "./database.ts";

/** A driver over a libSQL file client or `@libsql/client/web`. */
export function libsqlDriver(client: Pick<Client, "execute" | "batch">): SqlDriver {
  return {
    execute: async (statement) => rowsOf(await client.execute(statement)),
    batch: async (statements) => {
      const reads = statements.every(({ sql }) => sql.startsWith("select"));
      return (await client.batch(statements, reads ? "deferred" : "write")).map(rowsOf);
    },
  };
}

function rowsOf({ rows }: ResultSet): SqlRows {
  return rows.map((row) => Array.from(row));
}
