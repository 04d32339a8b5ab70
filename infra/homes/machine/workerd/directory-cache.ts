import type { Assignment, Directory, Fleet } from "@stepwell/orchestrator";

/** Bounds how stale an answer can be for a run that an alarm wakes, when no call has brought news of a change. */
const KEEP_MS = 1_000;

/** Saves a new run two trips to the server, and lets its placement share the commit that creates it. */
export class DirectoryCache implements Directory {
  readonly #source: Directory;
  #changes = 0;
  #kept = emptyAnswers();

  constructor(source: Directory) {
    this.#source = source;
  }

  /** Each call from the server says how many changes it has made. */
  noteChanges(changes: number): void {
    if (changes <= this.#changes) return;
    this.#changes = changes;
    this.#kept = emptyAnswers();
  }

  assignment: Directory["assignment"] = (scope, version) =>
    remember(this.#fresh().assignments, `${scope.tenant}/${scope.environment}/${version}`, () =>
      this.#source.assignment(scope, version),
    );

  fleetOf: Directory["fleetOf"] = (tenant) =>
    remember(this.#fresh().fleets, tenant, () => this.#source.fleetOf(tenant));

  journalUrl: Directory["journalUrl"] = (scope, runId) => this.#source.journalUrl(scope, runId);

  #fresh(): Answers {
    if (Math.abs(Date.now() - this.#kept.since) > KEEP_MS) this.#kept = emptyAnswers();
    return this.#kept;
  }
}

interface Answers {
  since: number;
  assignments: Map<string, Assignment>;
  fleets: Map<string, Fleet>;
}

function emptyAnswers(): Answers {
  return { since: Date.now(), assignments: new Map(), fleets: new Map() };
}

/** It keeps values and not promises, since an object may not await another's request. */
async function remember<T>(kept: Map<string, T>, key: string, load: () => Promise<T>): Promise<T> {
  const value = kept.get(key) ?? (await load());
  kept.set(key, value);
  return value;
}
