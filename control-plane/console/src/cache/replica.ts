import {
  type Deployment,
  type RunRow,
  type RunSummary,
  type ViewEntry,
  type ViewKind,
  viewLimits,
} from "@stepwell/sdk/api";
import { derive, type WorkflowManifest } from "@stepwell/sdk/wire";
import { type CacheRecord, keyOf, type Patch, type RecordKey } from "./records.ts";

/** The cached views, as the pages read them. */
export interface Snapshot {
  /** Newest first. Every run created at or after `since` is here. */
  runs: RunRow[];
  since: number;
  summaries: Map<string, RunSummary>;
  workflows: WorkflowManifest[];
  /** Newest first. */
  deployments: Deployment[];
  notes: Map<string, unknown>;
}

const WINDOW_NOTE = "since";

export function note(id: string, value: unknown): CacheRecord {
  return { kind: "note", id, checksum: derive(JSON.stringify(value)), value };
}

/** An environment's views in memory. It does no I/O: `apply` returns the patch to write to disk. */
export class Replica {
  readonly #records = new Map<string, CacheRecord>();

  constructor(records: CacheRecord[]) {
    for (const record of records) this.#records.set(keyOf(record), record);
  }

  /** `undefined` until an index has been applied. */
  get since(): number | undefined {
    const since = this.#records.get(keyOf({ kind: "note", id: WINDOW_NOTE }))?.value;
    return typeof since === "number" ? since : undefined;
  }

  checksumOf(key: RecordKey): string | undefined {
    return this.#records.get(keyOf(key))?.checksum;
  }

  /** The views to fetch and to drop in order to match `entries`, which lists every view of those kinds. */
  compare(entries: ViewEntry[], kinds: ViewKind[]): { wanted: ViewEntry[]; unlisted: RecordKey[] } {
    const listed = new Set(entries.map(keyOf));
    return {
      wanted: entries.filter((entry) => this.checksumOf(entry) !== entry.checksum),
      unlisted: [...this.#records.values()].filter(
        (held) => kinds.some((kind) => kind === held.kind) && !listed.has(keyOf(held)),
      ),
    };
  }

  /** Runs that fall out of the window are dropped, and a summary goes whenever its run changes. */
  apply({ put, remove }: Patch, since = this.since): Patch {
    const before = new Map(this.#records);
    for (const key of remove) this.#records.delete(keyOf(key));
    for (const record of put) {
      if (before.get(keyOf(record))?.checksum !== record.checksum) this.#records.set(keyOf(record), record);
    }
    if (since !== undefined) this.#trim(since, before);
    return {
      put: [...this.#records]
        .filter(([key, record]) => before.get(key)?.checksum !== record.checksum)
        .map(([, record]) => record),
      remove: [...before].filter(([key]) => !this.#records.has(key)).map(([, { kind, id }]) => ({ kind, id })),
    };
  }

  snapshot(): Snapshot | undefined {
    const { since } = this;
    if (since === undefined) return undefined;
    const snapshot: Snapshot = {
      runs: this.#runs(),
      since,
      summaries: new Map(),
      workflows: [],
      deployments: [],
      notes: new Map(),
    };
    for (const { kind, id, value } of this.#records.values()) {
      if (kind === "summary") snapshot.summaries.set(id, value);
      if (kind === "workflow") snapshot.workflows.push(value);
      if (kind === "deployment") snapshot.deployments.push(value);
      if (kind === "note") snapshot.notes.set(id, value);
    }
    snapshot.deployments.sort((a, b) => b.createdAt - a.createdAt);
    return snapshot;
  }

  #trim(since: number, before: Map<string, CacheRecord>): void {
    const runs = this.#runs();
    const start = Math.max(since, (runs[viewLimits.runs]?.createdAt ?? -1) + 1);
    for (const { id, createdAt } of runs) if (createdAt < start) this.#records.delete(keyOf({ kind: "run", id }));
    for (const [key, { kind, id }] of this.#records) {
      if (kind !== "summary") continue;
      const runKey = keyOf({ kind: "run", id });
      if (!this.#records.has(runKey) || this.#records.get(runKey) !== before.get(runKey)) this.#records.delete(key);
    }
    const window = note(WINDOW_NOTE, start);
    this.#records.set(keyOf(window), window);
  }

  #runs(): RunRow[] {
    return [...this.#records.values()]
      .filter((record) => record.kind === "run")
      .map((record) => record.value)
      .sort((a, b) => b.createdAt - a.createdAt || (a.id < b.id ? 1 : -1));
  }
}
