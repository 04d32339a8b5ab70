import type { Assignment, Directory, Fleet } from "@stepwell/orchestrator";

/** Bounds how stale an entry can be for a run that an alarm wakes, since no call has then reported a change. */
const TTL_MS = 1_000;

/**
 * Caches the server's directory inside workerd. That saves a new run two calls to the server, and lets its placement
 * share the commit that creates it.
 */
export class DirectoryCache implements Directory {
  readonly #source: Directory;
  #changes = 0;
  #entries = emptyEntries();

  constructor(source: Directory) {
    this.#source = source;
  }

  /** Drops every entry if the server's count of changes, which comes with each call, has grown. */
  invalidate(changes: number): void {
    if (changes <= this.#changes) return;
    this.#changes = changes;
    this.#entries = emptyEntries();
  }

  assignment: Directory["assignment"] = (scope, version) =>
    getOrLoad(this.#fresh().assignments, `${scope.tenant}/${scope.environment}/${version}`, () =>
      this.#source.assignment(scope, version),
    );

  fleetOf: Directory["fleetOf"] = (tenant) =>
    getOrLoad(this.#fresh().fleets, tenant, () => this.#source.fleetOf(tenant));

  journalUrl: Directory["journalUrl"] = (scope, runId) => this.#source.journalUrl(scope, runId);

  #fresh(): Entries {
    if (Math.abs(Date.now() - this.#entries.since) > TTL_MS) this.#entries = emptyEntries();
    return this.#entries;
  }
}

interface Entries {
  since: number;
  assignments: Map<string, Assignment>;
  fleets: Map<string, Fleet>;
}

function emptyEntries(): Entries {
  return { since: Date.now(), assignments: new Map(), fleets: new Map() };
}

/** Caches values and not promises, because a Durable Object may not await another object's request. */
async function getOrLoad<T>(cache: Map<string, T>, key: string, load: () => Promise<T>): Promise<T> {
  const value = cache.get(key) ?? (await load());
  cache.set(key, value);
  return value;
}
