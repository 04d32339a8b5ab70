import { deleteDatabases } from "@stepwell/control-plane/database/opfs";
import type { Scope } from "@stepwell/sdk/wire";
import { writeStored } from "../session/local-storage.ts";
import { removeOfflineShell } from "./offline-shell.ts";
import { type CacheRecord, type DiskAnswer, type DiskRequest, keyOf, type Patch, type RecordKey } from "./records.ts";

const PREFIX = "console/";
/** The longest that signing out waits for a database that a frozen tab holds. */
const WIPE_TIMEOUT_MS = 15_000;

const open = new Set<DiskCache>();

/** One environment's cached records, in SQLite in a worker. Without storage it warns, and then does nothing. */
export class DiskCache {
  readonly #database: string;
  #worker: Worker | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  readonly #unwritten = new Map<string, CacheRecord | RecordKey>();

  constructor({ tenant, environment }: Scope) {
    this.#database = `${PREFIX}${tenant}/${environment}`;
    this.#worker = new Worker(new URL("./disk.worker.ts", import.meta.url), { type: "module" });
    this.#worker.addEventListener("error", () => this.#fail("Its worker did not start."));
    open.add(this);
  }

  read(): Promise<CacheRecord[]> {
    return this.#enqueue(() => this.#request("read"));
  }

  clear(): void {
    void this.#enqueue(() => this.#request("clear"));
  }

  /** Patches that arrive during a write are merged into the next. Resolves to whether this one is stored. */
  write({ put, remove }: Patch): Promise<boolean> {
    for (const item of [...remove, ...put]) this.#unwritten.set(keyOf(item), item);
    return this.#enqueue(async () => {
      const items = [...this.#unwritten.values()];
      this.#unwritten.clear();
      const patch = {
        put: items.filter((item) => "checksum" in item),
        remove: items.filter((item) => !("checksum" in item)),
      };
      if (items.length > 0) await this.#request(patch);
      return this.#worker !== undefined;
    });
  }

  close(): void {
    // Resolves the request in flight, if there is one.
    this.#worker?.dispatchEvent(new MessageEvent("message", { data: { records: [] } }));
    this.#worker?.terminate();
    this.#worker = undefined;
    open.delete(this);
  }

  #enqueue<T>(work: () => Promise<T>): Promise<T> {
    const done = this.#queue.then(work);
    this.#queue = done;
    return done;
  }

  #request(task: DiskRequest["task"]): Promise<CacheRecord[]> {
    return new Promise((resolve) => {
      if (!this.#worker) return resolve([]);
      const receive = ({ data }: MessageEvent<DiskAnswer>): void => {
        if ("failure" in data) this.#fail(data.failure);
        resolve("records" in data ? data.records : []);
      };
      this.#worker.addEventListener("message", receive, { once: true });
      this.#worker.postMessage({ database: this.#database, task } satisfies DiskRequest);
    });
  }

  #fail(reason: string): void {
    console.warn(`The console keeps no local cache, and reads from the network. ${reason}`);
    this.close();
  }
}

/** Removes everything that the console has stored in this browser, for every tenant, except the theme. */
export async function wipeLocalData(): Promise<void> {
  for (const disk of open) disk.close();
  writeStored("identity", null);
  writeStored("syncedAt", null);
  await Promise.race([
    Promise.allSettled([deleteDatabases(PREFIX), removeOfflineShell()]),
    new Promise((resolve) => setTimeout(resolve, WIPE_TIMEOUT_MS)),
  ]);
}
