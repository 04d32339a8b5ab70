import { closeSync, existsSync, fdatasync, fdatasyncSync, openSync } from "node:fs";

/** Handing a sync to another thread and back takes about a tenth of this, so a quicker one is better waited for. */
const SLOW_SYNC_MS = 1;

/**
 * Makes a database's commits durable. libSQL's own way is `fsync`, which also writes the file's time of change and so
 * makes a step a sixth slower than `fdatasync` does. SQLite holds no lock on this file that closing it could drop.
 */
export class WriteAheadLog {
  readonly #path: string | undefined;
  #file: number | undefined;
  #failure: Error | undefined;
  #background: Promise<void> | undefined;
  /** A moving average of how long a sync takes. */
  #syncMs = 0;

  /** No path for a database in memory. A killed process may have left a commit unsynced, so that is synced first. */
  constructor(path: string | undefined) {
    this.#path = path;
    if (path !== undefined && existsSync(path)) this.sync();
  }

  get isSlow(): boolean {
    return this.#syncMs > SLOW_SYNC_MS;
  }

  sync(): void {
    if (this.#path === undefined) return;
    const startedAt = performance.now();
    try {
      fdatasyncSync(this.#open(this.#path));
    } catch (cause) {
      throw this.#fail(cause);
    }
    this.#noteTime(startedAt);
  }

  /** As `sync`, on another thread. Start no other before it has settled. */
  syncInBackground(): Promise<void> | undefined {
    const path = this.#path;
    if (path === undefined) return undefined;
    const startedAt = performance.now();
    this.#background = new Promise<void>((resolve, reject) => {
      fdatasync(this.#open(path), (cause) => (cause ? reject(cause) : resolve()));
    }).then(
      () => this.#noteTime(startedAt),
      (cause: unknown) => Promise.reject(this.#fail(cause)),
    );
    return this.#background;
  }

  /** After a failed sync the database shows rows that the disk may lack, so nothing more may be read or written. */
  check(): void {
    if (this.#failure) throw this.#failure;
  }

  close(): void {
    const file = this.#file;
    this.#file = undefined;
    if (file === undefined) return;
    const close = (): void => closeSync(file);
    if (this.#background) this.#background.then(close, close);
    else close();
  }

  #open(path: string): number {
    this.#file ??= openSync(path, "r+");
    return this.#file;
  }

  #noteTime(startedAt: number): void {
    this.#syncMs += (performance.now() - startedAt - this.#syncMs) / 8;
  }

  #fail(cause: unknown): Error {
    this.#failure = new Error(`The disk did not take a commit (${cause}). Check the disk, and restart the server.`);
    return this.#failure;
  }
}
