import { type Act, type Author, type Commit, createCommit, recordAct } from "./audit/commit.ts";
import { Caches } from "./database/caches.ts";
import { createDatabase, type Database } from "./database/database.ts";
import { causeOf } from "./http/errors.ts";
import { createOnce, type Once } from "./idempotency/once.ts";
import type { ControlPlaneOptions } from "./options.ts";
import { Vault } from "./secrets/vault.ts";

/** What every part of the control plane stands on. */
export interface Base extends ControlPlaneOptions {
  db: Database;
  vault: Vault;
  caches: Caches;
  commit: Commit;
  /** Records an act whose effect is not in the database. */
  audit(author: Author, act: Act): Promise<void>;
  once: Once;
  /** Work that outlives the request that began it. A rejection is logged. */
  defer(work: Promise<unknown>): void;
}

export function createBase(options: ControlPlaneOptions): Base {
  const db = createDatabase(options.sql);
  const vault = new Vault(options.masterSecret);
  const caches = new Caches();
  return {
    ...options,
    db,
    vault,
    caches,
    commit: createCommit(db, caches),
    audit: (author, act) => recordAct(db, author, act),
    once: createOnce(db, vault),
    defer(work) {
      const logged = work.catch((error) => options.log("warn", "Background work failed", { error: causeOf(error) }));
      options.waitUntil?.(logged);
    },
  };
}
