import { createClient } from "@libsql/client";
import type { IndexUpdate } from "@stepwell/orchestrator";
import { hasEnded, type Run } from "@stepwell/sdk/wire";
import { createDatabase, type SqlStatement } from "../database/database.ts";
import { libsqlDriver } from "../database/libsql.ts";
import { migrate } from "../database/migrate.ts";
import { sharedTurns } from "../turns/turns.ts";
import { localAnnouncer } from "./announcer.ts";
import { RunIndex } from "./run-index.ts";

export const scope = { tenant: "acme", environment: "production" };
export const T0 = Date.UTC(2030, 0, 1);

/** An index in a fresh libSQL database, with every statement it is sent. */
export async function openIndex() {
  const driver = libsqlDriver(createClient({ url: ":memory:" }));
  await migrate(driver);
  const statements: SqlStatement[] = [];
  const state = { down: false, batches: 0 };
  const db = createDatabase({
    async execute(statement) {
      if (state.down) throw new Error("The database is down.");
      statements.push(statement);
      return driver.execute(statement);
    },
    async batch(all) {
      if (state.down) throw new Error("The database is down.");
      state.batches++;
      statements.push(...all);
      return driver.batch(all);
    },
  });
  const index = new RunIndex(db, { announcer: localAnnouncer(), turns: sharedTurns() });
  return {
    db,
    index,
    state,
    statements,
    async put(...updates: IndexUpdate[]) {
      const written = updates.map((item) => index.write(item));
      await index.flush();
      await Promise.all(written);
    },
    rows: (sql: string) => driver.execute({ sql, args: [] }),
    async planOf({ sql, args }: SqlStatement) {
      return (await driver.execute({ sql: `explain query plan ${sql}`, args })).map((row) => String(row[3]));
    },
  };
}

export function update(id: string, fields: Partial<Run> = {}, rest: Partial<IndexUpdate> = {}): IndexUpdate {
  const { status = "completed", createdAt = T0 } = fields;
  return {
    scope,
    revision: 1,
    usage: { steps: 1, computeMs: 10, storedBytes: 100 },
    ...rest,
    run: {
      id,
      workflowId: "order",
      workflowVersion: "v1",
      status,
      error: status === "failed" ? { name: "Error", message: "boom" } : null,
      progress: null,
      labels: {},
      tags: [],
      waitingOn: null,
      createdAt,
      startedAt: createdAt,
      completedAt: hasEnded(status) ? createdAt + 100 : null,
      source: { type: "api" },
      steps: { started: 1, completed: 1 },
      ...fields,
    },
  };
}
