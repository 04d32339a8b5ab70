import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { createDurably, defineJob } from "@coji/durably";
import { SqliteDialect } from "kysely";
import { z } from "zod";

const shapes = {
  async sequence(step, { steps }) {
    let total = 0;
    for (let i = 0; i < steps; i++) total += await step.run(`step-${i}`, () => i + 1);
    return total;
  },
  async parallel(step, { steps }) {
    const parts = await Promise.all(Array.from({ length: steps }, (_, i) => step.run(`step-${i}`, () => i + 1)));
    return parts.reduce((total, part) => total + part, 0);
  },
};

/** Durably in this process, with no HTTP before it, on Node's own SQLite with an fsync for each commit. */
export async function start(folder) {
  const sqlite = new DatabaseSync(join(folder, "durably.db"));
  sqlite.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
  const database = {
    close: () => sqlite.close(),
    prepare(sql) {
      const statement = sqlite.prepare(sql);
      return {
        reader: statement.columns().length > 0,
        all: (parameters) => statement.all(...parameters),
        run: (parameters) => statement.run(...parameters),
      };
    },
  };
  const input = z.object({ steps: z.number() });
  const durably = createDurably({
    dialect: new SqliteDialect({ database }),
    pollingIntervalMs: 1,
    maxConcurrentRuns: 4,
    jobs: Object.fromEntries(
      Object.entries(shapes).map(([name, run]) => [name, defineJob({ name, input, output: z.number(), run })]),
    ),
  });
  await durably.init();
  return {
    run: async (shape, steps) => (await durably.jobs[shape].triggerAndWait({ steps })).output,
    pids: () => [],
    close: () => durably.stop(),
  };
}
