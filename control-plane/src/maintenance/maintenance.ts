import { lt } from "drizzle-orm";
import type { JobWorker } from "../bulk-jobs/worker.ts";
import { deleteAll } from "../database/delete-rows.ts";
import type { Dependencies } from "../dependencies.ts";
import { activatePending } from "../deployments/activation.ts";
import { collectBundles } from "../deployments/garbage-collection.ts";
import { nonces } from "../deployments/tables.ts";
import { causeOf } from "../http/errors.ts";
import { storedAnswers } from "../idempotency/tables.ts";
import type { RunIndex } from "../run-index/run-index.ts";
import { sessions } from "../sessions/tables.ts";
import { removeDeleted } from "../tenants/removal.ts";
import { RunSweeper } from "./run-sweeper.ts";

const CLEAN_EVERY_MS = 60_000;

/** The periodic work. Each task is safe to repeat and to overlap, and a task that fails does not stop the others. */
export function createMaintenance(deps: Dependencies, index: RunIndex, jobs: JobWorker): () => Promise<void> {
  const sweeper = new RunSweeper(deps, index);
  let cleanedAt = 0;

  async function attempt(chore: string, work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      deps.log("warn", "Maintenance failed, and will be tried again", { chore, error: causeOf(error) });
    }
  }

  return async () => {
    await attempt("activation", () => activatePending(deps));
    await attempt("removal", () => removeDeleted(deps, (scope) => sweeper.purge(scope)));
    await attempt("runs", async () => {
      await jobs.resumeAbandoned();
      await sweeper.maintain();
    });
    if (Date.now() - cleanedAt < CLEAN_EVERY_MS) return;
    cleanedAt = Date.now();
    await attempt("bundles", () => collectBundles(deps, index));
    for (const table of [nonces, sessions, storedAnswers]) {
      await attempt("expiry", () => deleteAll(deps.db, table, lt(table.expiresAt, Date.now())));
    }
  };
}
