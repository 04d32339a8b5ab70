import type { IndexUpdate } from "@stepwell/orchestrator";
import { scopePath } from "../database/scope.ts";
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

/** Gathers index updates into batches, keeping only the latest of each run. It never retries: the run's actor does. */
export class UpdateBatcher {
  readonly #commit: WriteBatch;
  readonly #pending = new Map<string, Pending>();
  #writing: Pending[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(commit: WriteBatch) {
    this.#commit = commit;
  }

  /** Resolves once this update, or a later one of its run, is durable. */
  write(update: IndexUpdate): Promise<void> {
    const key = `${scopePath(update.scope)}/${update.run.id}`;
    const earlier = this.#pending.get(key);
    if (earlier) {
      // A run that reuses a deleted run's id is written separately, so that both are counted.
      if (earlier.update.run.createdAt !== update.run.createdAt) return earlier.written.then(() => this.write(update));
      if (update.revision > earlier.update.revision) earlier.update = update;
      return earlier.written;
    }
    const pending: Pending = { update, written: Promise.resolve(), resolve() {}, reject() {} };
    pending.written = new Promise((resolve, reject) => Object.assign(pending, { resolve, reject }));
    this.#pending.set(key, pending);
    this.#schedule(LINGER_MS);
    return pending.written;
  }

  /** Resolves once every pending update has been written or has failed. */
  async flush(): Promise<void> {
    const last = [...this.#pending.values()].at(-1) ?? this.#writing.at(-1);
    if (!last) return;
    void this.#drain();
    await last.written.catch(() => {});
  }

  #schedule(delayMs: number): void {
    if (this.#writing.length === 0) this.#timer ??= setTimeout(() => this.#drain(), delayMs);
  }

  async #drain(): Promise<void> {
    if (this.#writing.length > 0) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const batch: Pending[] = [];
    this.#writing = batch;
    let full = false;
    try {
      const rows = this.#take(batch);
      full = this.#pending.size > 0;
      const updates = batch.map(({ update }) => update);
      if (rows.length > 0) await this.#commit(rows, updates);
      for (const { resolve } of batch) resolve();
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
    this.#writing = [];
    if (this.#pending.size > 0) this.#schedule(full ? 0 : LINGER_MS);
  }

  #take(batch: Pending[]): UpdateRow[] {
    const now = Date.now();
    const rows: UpdateRow[] = [];
    let characters = 0;
    for (const [key, pending] of this.#pending) {
      if (rows.length >= BATCH_ROWS || characters >= BATCH_CHARACTERS) break;
      this.#pending.delete(key);
      batch.push(pending);
      const row = rowOf(pending.update, now);
      rows.push(row);
      characters += row.run.length + String(row.fields).length;
    }
    return rows;
  }
}
