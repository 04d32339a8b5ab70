import { parseScopePath } from "./scope.ts";

/** How long a change made by another process can go unseen. */
export const MAX_AGE_MS = 3_000;

/** Past this age an entry is still served, and is loaded again meanwhile, so that steady traffic never waits. */
const REFRESH_AGE_MS = 1_500;

const MAX_ENTRIES = 10_000;

interface Entry<T> {
  value: T;
  loadedAt: number;
  refreshing: boolean;
  tenant: string | undefined;
  /** How often the cache had been cleared when the load began. */
  clears: number;
}

/** Whose settings an entry holds. One of no tenant's is dropped only with all the others. */
type TenantOf<T> = (value: T, key: string) => string | undefined;

/**
 * Caches database reads for a few seconds. It stores values and never promises, because a Worker may not await another
 * request's I/O. Missing rows and failures are not cached. Each load also drops expired entries, which `lru-cache`
 * would keep in memory until the cache was full, unless it set a timer for each.
 */
export class Cache<T> {
  readonly #entries = new Map<string, Entry<T>>();
  readonly #tenantOf: TenantOf<T>;
  #clears = 0;
  /** The number of each tenant's last clearing, and under `undefined` of the last for all. */
  readonly #lastClear = new Map<string | undefined, number>();

  constructor(tenantOf: TenantOf<T> = () => undefined) {
    this.#tenantOf = tenantOf;
  }

  get<Loaded extends T | undefined>(key: string, load: () => Promise<Loaded>): T | Promise<Loaded> {
    const entry = this.#entries.get(key);
    const age = entry ? Date.now() - entry.loadedAt : -1;
    if (!entry || age < 0 || age >= MAX_AGE_MS || this.#isCleared(entry)) return this.#load(key, load);
    if (age >= REFRESH_AGE_MS && !entry.refreshing) {
      entry.refreshing = true;
      // After a failed refresh the next caller loads the value itself, and sees the error.
      this.#load(key, load).catch(() => this.#entries.delete(key));
    }
    return entry.value;
  }

  /** Drops a tenant's entries, or with no tenant all, including those that are being loaded. */
  clear(tenant?: string): void {
    if (tenant === undefined) this.#lastClear.clear();
    this.#lastClear.set(tenant, ++this.#clears);
  }

  #isCleared({ tenant, clears }: Entry<T>): boolean {
    return clears < (this.#lastClear.get(tenant) ?? this.#lastClear.get(undefined) ?? 0);
  }

  async #load<Loaded extends T | undefined>(key: string, load: () => Promise<Loaded>): Promise<Loaded> {
    const entries = this.#entries;
    const loadedAt = Date.now();
    const clears = this.#clears;
    const value = await load();
    entries.delete(key);
    if (value !== undefined)
      entries.set(key, { value, loadedAt, refreshing: false, tenant: this.#tenantOf(value, key), clears });
    for (const [oldest, entry] of entries) {
      if (entries.size <= MAX_ENTRIES && loadedAt - entry.loadedAt < MAX_AGE_MS) break;
      entries.delete(oldest);
    }
    return value;
  }
}

/** All of one process's caches, so that a change made by this process is visible to it at once. */
export class Caches {
  readonly #caches: Array<{ clear(tenant?: string): void }> = [];
  readonly #watchers = new Set<(tenant: string | undefined) => void>();

  /** By default an entry belongs to the tenant whose name its key starts with, as a scope's path does. */
  create<T>(tenantOf: TenantOf<T> = (_value, key) => parseScopePath(key).tenant): Cache<T> {
    const cache = new Cache<T>(tenantOf);
    this.#caches.push(cache);
    return cache;
  }

  /** Drops a tenant's entries after a change to its settings or, with `undefined`, all after one to the operator's. */
  invalidate(tenant: string | undefined): void {
    for (const cache of this.#caches) cache.clear(tenant);
    for (const watcher of this.#watchers) watcher(tenant);
  }

  /** Calls `watcher` after each change, until the function it returns is called. */
  watch(watcher: (tenant: string | undefined) => void): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }
}
