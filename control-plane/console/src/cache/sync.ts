import { type View, type ViewEntry, type ViewIndex, type ViewKey, type ViewKind, viewLimits } from "@stepwell/sdk/api";
import type { Scope } from "@stepwell/sdk/wire";
import { api, connectionEvents } from "../api/client.ts";
import { queries, refresh, throttled } from "../api/queries.ts";
import { readStored, writeStored } from "../session/local-storage.ts";
import { Store } from "../ui/store.ts";
import { DiskCache } from "./disk.ts";
import type { Patch } from "./records.ts";
import { Replica } from "./replica.ts";
import { pushedMessages } from "./socket.ts";

export const SNAPSHOT_KEY = ["views"];
const RECONNECT_MS = 2_000;
/** How long syncing waits for the disk cache, which a frozen tab may hold. */
const DISK_TIMEOUT_MS = 20_000;

/** When the cached views were last known to be current. */
export const syncedAt = new Store<number | null>(null);

const refreshLists = throttled(1_000, () => refresh("/api/stats/counts", "/api/stats/queues", "/api/runs"));

function pause(ms: number): Promise<undefined> {
  return new Promise((resolve) => setTimeout(() => resolve(undefined), ms));
}

/** Keeps an environment's views in step with the server's, in memory and on disk, until `signal` aborts. */
export class Sync {
  readonly #scope: Scope;
  readonly #signal: AbortSignal;
  readonly #disk: DiskCache;
  #replica: Replica | undefined;

  constructor(scope: Scope, signal: AbortSignal) {
    this.#scope = scope;
    this.#signal = signal;
    this.#disk = new DiskCache(scope);
    syncedAt.set(Number(readStored("syncedAt")) || null);
    signal.addEventListener("abort", () => {
      this.#disk.close();
      syncedAt.set(null);
    });
  }

  async run(): Promise<void> {
    // A first visit does not wait for SQLite to start.
    const records =
      syncedAt.get() === null ? undefined : await Promise.race([this.#disk.read(), pause(DISK_TIMEOUT_MS)]);
    if (!records) this.#disk.clear();
    const replica = new Replica(records ?? []);
    this.#replica = replica;
    this.#publish();
    while (!this.#signal.aborted) {
      // On `suspect` the session finds the cause. Where a proxy refuses WebSockets, this loop polls the index.
      await this.#follow(replica).catch(() => {});
      if (!this.#signal.aborted) connectionEvents.dispatchEvent(new Event("suspect"));
      await pause(RECONNECT_MS);
    }
  }

  async cacheSummary(runId: string): Promise<void> {
    const row = { kind: "run", id: runId } as const;
    const before = this.#replica?.checksumOf(row);
    const put = await this.#fetch([{ kind: "summary", id: runId }]);
    // If the run changed meanwhile, this summary may be older than its row.
    if (this.#replica?.checksumOf(row) === before) await this.change({ put, remove: [] });
  }

  change(patch: Patch, since?: number): Promise<boolean> {
    if (!this.#replica) return Promise.resolve(false);
    const changed = this.#replica.apply(patch, since);
    if (changed.put.length + changed.remove.length > 0) this.#publish();
    return this.#disk.write(changed);
  }

  async #follow(replica: Replica): Promise<void> {
    const index = await api.request<ViewIndex>("GET", "/api/views", { signal: this.#signal });
    // The cookie now belongs to another environment, whose data must not enter this cache.
    if (index.scope.tenant !== this.#scope.tenant || index.scope.environment !== this.#scope.environment) return;
    this.#advance(await this.#difference(replica, index.entries, ["run", "workflow", "deployment"]), index.since);
    for await (const message of pushedMessages(index.position, this.#signal)) {
      if (message.type === "overflow") return;
      if (message.type === "catalog") {
        this.#advance(await this.#difference(replica, message.entries, ["workflow", "deployment"]));
        continue;
      }
      this.#advance({ put: message.changed, remove: message.deleted.map((id) => ({ kind: "run", id })) });
    }
  }

  #advance(patch: Patch, since?: number): void {
    const now = Date.now();
    syncedAt.set(now);
    void this.change(patch, since).then((stored) => stored && writeStored("syncedAt", now));
    if (patch.put.length + patch.remove.length > 0) refreshLists();
  }

  async #difference(replica: Replica, entries: ViewEntry[], kinds: ViewKind[]): Promise<Patch> {
    const { wanted, unlisted } = replica.compare(entries, kinds);
    return { put: await this.#fetch(wanted.map(({ kind, id }) => ({ kind, id }))), remove: unlisted };
  }

  async #fetch(keys: ViewKey[]): Promise<View[]> {
    const answers: Array<Promise<{ views: View[] }>> = [];
    for (let from = 0; from < keys.length; from += viewLimits.fetched) {
      const body = { views: keys.slice(from, from + viewLimits.fetched) };
      answers.push(api.request("POST", "/api/views/fetch", { body, idempotencyKey: null, signal: this.#signal }));
    }
    return (await Promise.all(answers)).flatMap((answer) => answer.views);
  }

  #publish(): void {
    if (!this.#signal.aborted) queries.setQueryData(SNAPSHOT_KEY, this.#replica?.snapshot());
  }
}

/** For an engine in the browser, which needs no cache: refetches the lists whenever a run changes. */
export async function followFeed(signal: AbortSignal): Promise<void> {
  for await (const _ of api.events("/api/runs/subscribe", { signal, onOpen: refreshLists })) refreshLists();
}
