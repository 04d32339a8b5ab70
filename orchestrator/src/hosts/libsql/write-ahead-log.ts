import { closeSync, existsSync, fdatasyncSync, openSync } from "node:fs";

/**
 * Makes a database's commits durable. libSQL's own way is `fsync`, which also writes the file's time of change and so
 * makes a step a sixth slower than `fdatasync` does. SQLite holds no lock on this file that closing it could drop.
 */
export class WriteAheadLog {
  readonly #path: string | undefined;
  #file: number | undefined;
  #failure: Error | undefined;

  /** No path for a database in memory. A killed process may have left a commit unsynced, so that is synced first. */
  constructor(path: string | undefined) {
    this.#path = path;
    if (path !== undefined && existsSync(path)) this.sync();
  }

  sync(): void {
    if (this.#path === undefined) return;
    try {
      this.#file ??= openSync(this.#path, "r+");
      fdatasyncSync(this.#file);
    } catch (cause) {
      this.#failure = new Error(`The disk did not take a commit (${cause}). Check the disk, and restart the server.`);
      throw this.#failure;
    }
  }

  /** After a failed sync the database shows rows that the disk may lack, so nothing more may be read or written. */
  check(): void {
    if (this.#failure) throw this.#failure;
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }
}
