import { deleteDatabases } from "@stepwell/control-plane/database/opfs";
import type { Scope } from "@stepwell/sdk/wire";
import { remember } from "../session/memory.ts";
import { forgetShell } from "./offline-shell.ts";
import { type CacheRecord, type DiskAnswer, type DiskRequest, keyOf, type Patch, type RecordKey } from "./records.ts";

const PREFIX = "console/";
/** The longest that signing out waits for a database that a frozen tab holds. */
const PATIENCE_MS = 15_000;

const open = new Set<Disk>();

/** One environment's records, in SQLite in a worker. When the browser cannot keep them it says why, and does nothing. */
export class Disk {
  readonly #database: string;
  #worker: Worker | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  readonly #unwritten = new Map<string, CacheRecord | RecordKey>();

  constructor({ tenant, environment }: Scope) {
    this.#database = `${PREFIX}${tenant}/${environment}`;
    this.#worker = new Worker(new URL("./disk.worker.ts", import.meta.url), { type: "module" });
    this.#worker.addEventListener("error", () => this.#fail("Its worker did not start."));
    open.add(this);
  }

  read(): Promise<CacheRecord[]> {
    return this.#inTurn(() => this.#ask("read"));
  }

  clear(): void {
    void this.#inTurn(() => this.#ask("clear"));
  }

  /** Patches that arrive during a write are merged into the next. Resolves to whether this one is stored. */
  write({ put, remove }: Patch): Promise<boolean> {
    for (const item of [...remove, ...put]) this.#unwritten.set(keyOf(item), item);
    return this.#inTurn(async () => {
      const items = [...this.#unwritten.values()];
      this.#unwritten.clear();
      const patch = {
        put: items.filter((item) => "checksum" in item),
        remove: items.filter((item) => !("checksum" in item)),
      };
      if (items.length > 0) await this.#ask(patch);
      return this.#worker !== undefined;
    });
  }

  close(): void {
    // Answers the request that is under way, if one is.
    this.#worker?.dispatchEvent(new MessageEvent("message", { data: { records: [] } }));
    this.#worker?.terminate();
    this.#worker = undefined;
    open.delete(this);
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.#turn.then(work);
    this.#turn = done;
    return done;
  }

  #ask(task: DiskRequest["task"]): Promise<CacheRecord[]> {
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

/** Removes all that the console has stored in this browser, of every tenant, but the choice of theme. */
export async function wipeLocalData(): Promise<void> {
  for (const disk of open) disk.close();
  remember("identity", null);
  remember("syncedAt", null);
  await Promise.race([
    Promise.allSettled([deleteDatabases(PREFIX), forgetShell()]),
    new Promise((resolve) => setTimeout(resolve, PATIENCE_MS)),
  ]);
}
