import type { IndexUpdate } from "@stepwell/orchestrator";
import type { Scope } from "@stepwell/sdk/wire";
import { parseScopePath, scopePath } from "../database/scope.ts";
import { nextTurn } from "../turns/turns.ts";
import { rowOf, type UpdateRow } from "./write-rows.ts";

type WriteBatch = (rows: UpdateRow[], updates: IndexUpdate[]) => Promise<void>;

/** How long an update waits for a batch. A batch costs as much as 25 rows, and a short run's updates merge. */
const LINGER_MS = 100;

/** Writing a batch blocks the thread, which on one machine is the engine's too. */
const BATCH_ROWS = 200;

/** A batch is bound as one string, of up to 3 bytes a character, and a Durable Object's SQLite takes 2,000,000 bytes. */
const BATCH_CHARACTERS = 400_000;

interface Pending {
  update: IndexUpdate;
  written: Promise<void>;
  resolve(): void;
  reject(error: unknown): void;
}

/** A tenant, or one of its environments. */
export interface Owner {
  tenant: string;
  environment?: string;
}

/**
 * Gathers index updates into batches, keeping only the latest of each run. Environments take turns in a batch, so none
 * waits behind another's backlog. It never retries: the run's actor does.
 */
export class UpdateBatcher {
  readonly #commit: WriteBatch;
  /** By environment and then by run, oldest first. No inner map is empty. */
  readonly #pending = new Map<string, Map<string, Pending>>();
  /** The environments whose updates wait no longer, in the order of their turns. */
  readonly #due = new Set<string>();
  #writing: Pending[] = [];
  #draining = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(commit: WriteBatch) {
    this.#commit = commit;
  }

  /** Resolves once this update, or a later one of its run, is durable. */
  write(update: IndexUpdate): Promise<void> {
    const path = scopePath(update.scope);
    const queue = this.#pending.get(path) ?? new Map<string, Pending>();
    const earlier = queue.get(update.run.id);
    if (earlier) {
      // A run that reuses a deleted run's id is written separately, so that both are counted.
      if (earlier.update.run.createdAt !== update.run.createdAt) return earlier.written.then(() => this.write(update));
      if (update.revision > earlier.update.revision) earlier.update = update;
      return earlier.written;
    }
    const pending: Pending = { update, written: Promise.resolve(), resolve() {}, reject() {} };
    pending.written = new Promise((resolve, reject) => Object.assign(pending, { resolve, reject }));
    this.#pending.set(path, queue.set(update.run.id, pending));
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      void this.flush();
    }, LINGER_MS);
    return pending.written;
  }

  /** Resolves once the owner's pending updates, or with no owner all, have been written or have failed. */
  async flush(owner?: Owner): Promise<void> {
    const awaited = this.#writing.filter(({ update }) => owns(owner, update.scope));
    for (const [path, queue] of this.#pending) {
      if (!owns(owner, parseScopePath(path))) continue;
      this.#due.add(path);
      awaited.push(...[...queue.values()].slice(-1));
    }
    void this.#drain();
    await Promise.allSettled(awaited.map(({ written }) => written));
  }

  async #drain(): Promise<void> {
    if (this.#draining) return;
    this.#draining = true;
    while (this.#due.size > 0) {
      await this.#writeBatch();
      if (this.#due.size > 0) await nextTurn();
    }
    this.#draining = false;
  }

  async #writeBatch(): Promise<void> {
    const batch: Pending[] = [];
    this.#writing = batch;
    try {
      const rows = this.#take(batch);
      const updates = batch.map(({ update }) => update);
      await this.#commit(rows, updates);
      for (const { resolve } of batch) resolve();
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
    this.#writing = [];
  }

  #take(batch: Pending[]): UpdateRow[] {
    const now = Date.now();
    const rows: UpdateRow[] = [];
    let characters = 0;
    // An environment that has more goes to the back of the set, where this loop meets it again.
    for (const path of this.#due) {
      if (rows.length >= BATCH_ROWS || characters >= BATCH_CHARACTERS) break;
      this.#due.delete(path);
      const queue = this.#pending.get(path);
      const pending = queue?.values().next().value;
      if (!queue || !pending) continue;
      queue.delete(pending.update.run.id);
      if (queue.size > 0) this.#due.add(path);
      else this.#pending.delete(path);
      batch.push(pending);
      const row = rowOf(pending.update, now);
      rows.push(row);
      characters += row.run.length + String(row.fields).length;
    }
    if (this.#pending.size === 0) {
      clearTimeout(this.#timer);
      this.#timer = undefined;
    }
    return rows;
  }
}

function owns(owner: Owner | undefined, { tenant, environment }: Scope): boolean {
  return !owner || (owner.tenant === tenant && (owner.environment ?? environment) === environment);
}
