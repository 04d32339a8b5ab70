import type { Assignment, Directory, Fleet } from "@stepwell/orchestrator";

/** Bounds how stale an entry can be for a run that an alarm wakes, since no call has then reported a change. */
const TTL_MS = 1_000;

/**
 * Caches the server's directory inside workerd. That saves a new run two calls to the server, and lets its placement
 * share the commit that creates it.
 */
export class DirectoryCache implements Directory {
  readonly #source: Directory;
  readonly #lastChange = new Map<string, number>();
  #since = Date.now();
  readonly #tenants = new Map<string, Entries>();

  constructor(source: Directory) {
    this.#source = source;
  }

  /** Drops a tenant's entries if the number of its last change, which comes with each of its calls, has grown. */
  invalidate(tenant: string, change: number): void {
    if (change <= (this.#lastChange.get(tenant) ?? 0)) return;
    this.#lastChange.set(tenant, change);
    this.#tenants.delete(tenant);
  }

  assignment: Directory["assignment"] = (scope, version) =>
    getOrLoad(this.#entriesOf(scope.tenant).assignments, `${scope.environment}/${version}`, () =>
      this.#source.assignment(scope, version),
    );

  fleetOf: Directory["fleetOf"] = (tenant) =>
    getOrLoad(this.#entriesOf(tenant).fleets, tenant, () => this.#source.fleetOf(tenant));

  #entriesOf(tenant: string): Entries {
    if (Math.abs(Date.now() - this.#since) > TTL_MS) {
      this.#since = Date.now();
      this.#tenants.clear();
    }
    const entries = this.#tenants.get(tenant) ?? { assignments: new Map(), fleets: new Map() };
    this.#tenants.set(tenant, entries);
    return entries;
  }
}

interface Entries {
  assignments: Map<string, Assignment>;
  fleets: Map<string, Fleet>;
}

/** Caches values and not promises, because a Durable Object may not await another object's request. */
async function getOrLoad<T>(cache: Map<string, T>, key: string, load: () => Promise<T>): Promise<T> {
  const value = cache.get(key) ?? (await load());
  cache.set(key, value);
  return value;
}
