import { createRequire } from "node:module";
import { DatabaseSync } from "node:sqlite";
import { createDurably, type JobDefinition } from "@coji/durably";

/** The real Durably on a database in memory, with no worker. Kysely is its peer, so it is found from there. */
export async function startDurably(jobs: Record<string, JobDefinition<string, any, any>>) {
  const { SqliteDialect } = createRequire(import.meta.resolve("@coji/durably"))("kysely");
  const sqlite = new DatabaseSync(":memory:");
  const database = {
    close: () => sqlite.close(),
    prepare(sql: string) {
      const statement = sqlite.prepare(sql);
      return {
        reader: statement.columns().length > 0,
        all: (values: any[]) => statement.all(...values),
        run: (values: any[]) => statement.run(...values),
      };
    },
  };
  const durably = createDurably({ dialect: new SqliteDialect({ database }), jobs });
  await durably.migrate();
  return durably;
}
