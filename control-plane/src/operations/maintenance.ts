import { lt } from "drizzle-orm";
import type { Base } from "../base.ts";
import { activatePending } from "../deployments/activation.ts";
import { collectBundles } from "../deployments/collection.ts";
import { nonces } from "../deployments/tables.ts";
import { causeOf } from "../http/errors.ts";
import { storedAnswers } from "../idempotency/tables.ts";
import type { RunService } from "../run-service.ts";
import { sessions } from "../sessions/tables.ts";
import { removeDeleted } from "../tenants/removal.ts";

const TIDY_EVERY_MS = 60_000;

/** The periodic work. Each chore is safe to repeat and to overlap, and one that fails does not hold up the others. */
export function createMaintenance(base: Base, runs: RunService): () => Promise<void> {
  let tidiedAt = 0;

  async function attempt(chore: string, work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      base.log("warn", "Maintenance failed, and will be tried again", { chore, error: causeOf(error) });
    }
  }

  return async () => {
    await attempt("activation", () => activatePending(base));
    await attempt("removal", () => removeDeleted(base, runs));
    await attempt("runs", () => runs.maintain());
    if (Date.now() - tidiedAt < TIDY_EVERY_MS) return;
    tidiedAt = Date.now();
    await attempt("bundles", () => collectBundles(base, runs));
    for (const table of [nonces, sessions, storedAnswers]) {
      await attempt("expiry", () => base.db.delete(table).where(lt(table.expiresAt, Date.now())));
    }
  };
}
