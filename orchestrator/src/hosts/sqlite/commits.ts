import { messageOf } from "@stepwell/sdk/wire";
import type { Clock, Services } from "../../actors/actor.ts";
import type { LoadedActor } from "./loaded-actor.ts";
import type { Tables } from "./tables.ts";

/** How much of one tenant's writes a commit takes, in characters. An actor's are never split, so the last may pass it. */
const TENANT_SHARE = 512 * 1024;
/** A commit of this size takes long to sync on any disk. */
const LARGE_COST = 64 * 1024;
/** The pause between two pieces of the work of clearing deleted actors. */
const CLEARING_PAUSE_MS = 10;

/**
 * After this much of large writes, the log is checkpointed once their output has left. SQLite would do it inside a commit,
 * with that commit's output waiting.
 */
const CHECKPOINT_COST = 2 * 1024 * 1024;

interface CommitOptions {
  tables: Tables;
  clock: Clock;
  log: Services["log"];
  /** Asks for `commit` when this turn's work is done. */
  endTurnSoon(): void;
  alarmWasStored(at: number): void;
}

/** Groups actors' writes into commits. While one commit is synced, the next gathers. */
export class Commits {
  readonly #options: CommitOptions;
  readonly #waiting = new Set<LoadedActor>();
  /** The actors whose writes can be read, and are not durable yet. */
  #syncing: LoadedActor[] | undefined;
  #costSinceCheckpoint = 0;
  #isClosed = false;
  #isClearingDue = false;
  #cancelClearing: (() => void) | undefined;

  constructor(options: CommitOptions) {
    this.#options = options;
    this.#clearSoon();
  }

  get isSyncing(): boolean {
    return this.#syncing !== undefined;
  }

  /** An actor that is loaded again while its last instance's commit is synced has read rows that are not durable. */
  holdIfUnsynced(actor: LoadedActor): void {
    if (this.#syncing?.some(({ address }) => address === actor.address)) actor.closeOutputGate();
  }

  add(actor: LoadedActor): void {
    this.#waiting.add(actor);
    this.#options.endTurnSoon();
  }

  delete(actor: LoadedActor): void {
    this.#waiting.delete(actor);
  }

  /** Commits each tenant's share of the waiting writes, unless a commit is being synced. */
  commit(): void {
    if (this.#syncing || !this.#hasWork) return;
    if (this.#costSinceCheckpoint >= CHECKPOINT_COST) {
      this.#costSinceCheckpoint = 0;
      this.#options.tables.checkpoint();
      this.#goOn();
      return;
    }
    const taken = new Map<string, number>();
    const writers: LoadedActor[] = [];
    let cost = 0;
    for (const actor of this.#waiting) {
      const share = taken.get(actor.tenant) ?? 0;
      if (share >= TENANT_SHARE) continue;
      taken.set(actor.tenant, share + actor.storage.cost);
      cost += actor.storage.cost;
      writers.push(actor);
    }
    if (cost >= LARGE_COST) this.#costSinceCheckpoint += cost;
    this.#write(writers, cost >= LARGE_COST || this.#isClearingDue);
  }

  /** Commits what waits, unless a commit is being synced. Output that is not released by then never is. */
  close(): void {
    this.#isClosed = true;
    this.#cancelClearing?.();
    if (this.#waiting.size > 0 && !this.#syncing) this.#write([...this.#waiting], false);
  }

  #write(writers: LoadedActor[], isLarge: boolean): void {
    const { tables } = this.#options;
    const clears = this.#isClearingDue;
    this.#isClearingDue = false;
    for (const writer of writers) this.#waiting.delete(writer);
    let synced: Promise<void> | undefined;
    try {
      synced = tables.transaction(() => {
        for (const writer of writers) writer.flush();
        if (clears) tables.clearDeleted();
      }, isLarge);
    } catch (cause) {
      this.#fail(writers, cause);
      return;
    }
    if (!synced) {
      this.#release(writers);
      return;
    }
    this.#syncing = writers;
    synced.then(
      () => this.#release(writers),
      (cause: unknown) => this.#fail(writers, cause),
    );
  }

  #release(writers: LoadedActor[]): void {
    this.#goOn();
    this.#clearSoon();
    for (const { storage } of writers) if (storage.alarm !== null) this.#options.alarmWasStored(storage.alarm);
    for (const release of writers.map((writer) => writer.committed())) release();
  }

  #fail(writers: LoadedActor[], cause: unknown): void {
    this.#goOn();
    this.#options.log("error", "A commit failed", { actors: writers.length, reason: messageOf(cause) });
    const failure = new Error(`The write could not be stored: ${messageOf(cause)}`, { cause });
    for (const writer of writers) writer.drop(failure);
  }

  #goOn(): void {
    this.#syncing = undefined;
    if (this.#hasWork) this.#options.endTurnSoon();
  }

  get #hasWork(): boolean {
    if (this.#isClosed) return false;
    return this.#waiting.size > 0 || this.#isClearingDue || this.#costSinceCheckpoint >= CHECKPOINT_COST;
  }

  #clearSoon(): void {
    const { tables, clock, endTurnSoon } = this.#options;
    if (!tables.hasDeleted || this.#isClearingDue || this.#isClosed) return;
    this.#cancelClearing ??= clock.after(CLEARING_PAUSE_MS, () => {
      this.#cancelClearing = undefined;
      this.#isClearingDue = true;
      endTurnSoon();
    });
  }
}
