import { messageOf } from "@stepwell/sdk/wire";
import type { Clock, Services } from "../../actors/actor.ts";
import type { LoadedActor } from "./loaded-actor.ts";
import type { Tables } from "./tables.ts";
import { WritePacing } from "./write-pacing.ts";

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
  readonly #pacing: WritePacing;
  /** Whose large writes the last commit had, and when it began. They pay once it and its checkpoint are done. */
  #unpaid: { tenants: Set<string>; since: number } | undefined;
  readonly #waiting = new Set<LoadedActor>();
  /** The actors whose writes can be read, and are not durable yet. */
  #syncing: LoadedActor[] | undefined;
  #costSinceCheckpoint = 0;
  #isClosed = false;
  #isClearingDue = false;
  #cancelClearing: (() => void) | undefined;

  constructor(options: CommitOptions) {
    this.#options = options;
    this.#pacing = new WritePacing(options.clock, options.endTurnSoon);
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
    if (this.#unpaid) this.#finishLargeCommit(this.#unpaid);
    else this.#commitShares();
  }

  /** Commits what waits, unless a commit is being synced. Output that is not released by then never is. */
  close(): void {
    this.#isClosed = true;
    this.#cancelClearing?.();
    this.#pacing.stop();
    if (this.#waiting.size > 0 && !this.#syncing) this.#write([...this.#waiting], false);
  }

  #commitShares(): void {
    const now = this.#options.clock.now();
    const shares = new Map<string, number>();
    const writers: LoadedActor[] = [];
    for (const actor of this.#waiting) {
      const { tenant, storage } = actor;
      const share = shares.get(tenant) ?? 0;
      if (share >= TENANT_SHARE || (storage.cost >= LARGE_COST && this.#pacing.isPaused(tenant))) continue;
      shares.set(tenant, share + storage.cost);
      writers.push(actor);
    }
    if (writers.length === 0 && !this.#isClearingDue) return;
    for (const [tenant, share] of shares) {
      this.#pacing.wrote(tenant, now);
      if (share < LARGE_COST) continue;
      this.#costSinceCheckpoint += share;
      this.#unpaid ??= { tenants: new Set(), since: now };
    }
    // Only a write that a pause holds back may start one, so that such writes always go on.
    for (const { tenant, storage } of writers) if (storage.cost >= LARGE_COST) this.#unpaid?.tenants.add(tenant);
    this.#write(writers, this.#unpaid !== undefined || this.#isClearingDue);
  }

  /** This has a turn of its own, after the commit's output has left. */
  #finishLargeCommit({ tenants, since }: { tenants: Set<string>; since: number }): void {
    this.#unpaid = undefined;
    if (this.#costSinceCheckpoint >= CHECKPOINT_COST) {
      this.#costSinceCheckpoint = 0;
      this.#options.tables.checkpoint();
    }
    for (const tenant of tenants) this.#pacing.charge(tenant, since);
    this.#goOn();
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
    this.#unpaid = undefined;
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
    return this.#waiting.size > 0 || this.#isClearingDue || this.#unpaid !== undefined;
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
