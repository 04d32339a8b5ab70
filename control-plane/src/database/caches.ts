/** How long a change made by another process can go unseen. */
export const MAX_AGE_MS = 3_000;

/** Past this age an entry is still served, and is loaded again meanwhile, so that steady traffic never waits. */
const REFRESH_AGE_MS = 1_500;

const MAX_ENTRIES = 10_000;

interface Entry<T> {
  value: T;
  loadedAt: number;
  refreshing: boolean;
}

/**
 * Caches database reads for a few seconds. It stores values and never promises, because a Worker may not await another
 * request's I/O. Missing rows and failures are not cached. Each load also drops expired entries, which `lru-cache`
 * would keep in memory until the cache was full, unless it set a timer for each.
 */
export class Cache<T> {
  #entries = new Map<string, Entry<T>>();

  get<Loaded extends T | undefined>(key: string, load: () => Promise<Loaded>): T | Promise<Loaded> {
    const entry = this.#entries.get(key);
    const age = entry ? Date.now() - entry.loadedAt : -1;
    if (!entry || age < 0 || age >= MAX_AGE_MS) return this.#load(key, load);
    if (age >= REFRESH_AGE_MS && !entry.refreshing) {
      entry.refreshing = true;
      // After a failed refresh the next caller loads the value itself, and sees the error.
      this.#load(key, load).catch(() => this.#entries.delete(key));
    }
    return entry.value;
  }

  clear(): void {
    this.#entries = new Map();
  }

  async #load<Loaded extends T | undefined>(key: string, load: () => Promise<Loaded>): Promise<Loaded> {
    // A load that began before `clear` may have read the old state, so it writes to the map that was thrown away.
    const entries = this.#entries;
    const loadedAt = Date.now();
    const value = await load();
    entries.delete(key);
    if (value !== undefined) entries.set(key, { value, loadedAt, refreshing: false });
    for (const [oldest, entry] of entries) {
      if (entries.size <= MAX_ENTRIES && loadedAt - entry.loadedAt < MAX_AGE_MS) break;
      entries.delete(oldest);
    }
    return value;
  }
}

/** All of one process's caches, so that a change made by this process is visible to it at once. */
export class Caches {
  readonly #caches: Array<{ clear(): void }> = [];
  readonly #watchers = new Set<(tenant: string | undefined) => void>();

  create<T>(): Cache<T> {
    const cache = new Cache<T>();
    this.#caches.push(cache);
    return cache;
  }

  /** Clears every cache after a change to a tenant's settings or, with `undefined`, to the operator's. */
  invalidate(tenant: string | undefined): void {
    for (const cache of this.#caches) cache.clear();
    for (const watcher of this.#watchers) watcher(tenant);
  }

  /** Calls `watcher` after each change, until the function it returns is called. */
  watch(watcher: (tenant: string | undefined) => void): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }
}
