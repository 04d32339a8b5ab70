import { type AuditRecord, type Commit, createCommit, type Initiator, type Write, writeAudit } from "./audit/commit.ts";
import { Caches } from "./database/caches.ts";
import { createDatabase, type Database } from "./database/database.ts";
import { causeOf } from "./http/errors.ts";
import { createIdempotent, type Idempotent } from "./idempotency/stored-answers.ts";
import type { ControlPlaneOptions } from "./options.ts";
import { Vault } from "./secrets/vault.ts";
import { immediateTurns, sharedTurns, type Turns } from "./turns/turns.ts";

/** What every part of the control plane is given: the home's options, and the shared objects built from them. */
export interface Dependencies extends ControlPlaneOptions {
  db: Database;
  vault: Vault;
  caches: Caches;
  turns: Turns;
  commit: Commit;
  /** Audits an action, together with its writes, if it changes nothing that may be cached. Otherwise use `commit`. */
  audit(initiator: Initiator, record: AuditRecord, ...writes: Write[]): Promise<void>;
  idempotent: Idempotent;
  /** Keeps background work alive after its request has been answered, and logs a rejection. */
  defer(work: Promise<unknown>): void;
}

export function createDependencies(options: ControlPlaneOptions): Dependencies {
  const db = createDatabase(options.sql);
  const vault = new Vault(options.masterSecret);
  const caches = new Caches();
  return {
    ...options,
    db,
    vault,
    caches,
    turns: options.distributed ? immediateTurns : sharedTurns(),
    commit: createCommit(db, caches),
    audit: (initiator, record, ...writes) => writeAudit(db, initiator, record, writes),
    idempotent: createIdempotent(db, vault),
    defer(work) {
      const logged = work.catch((error) => options.log("warn", "Background work failed", { error: causeOf(error) }));
      options.waitUntil?.(logged);
    },
  };
}
