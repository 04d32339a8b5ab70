import type { View } from "@stepwell/sdk/api";

/** A view from the server, or a `note`: a value that the console caches for itself. */
export type CacheRecord = View | { kind: "note"; id: string; checksum: string; value: unknown };
export type RecordKey = Pick<CacheRecord, "kind" | "id">;

export interface Patch {
  put: CacheRecord[];
  remove: RecordKey[];
}

/** What the page asks of the worker. */
export interface DiskRequest {
  database: string;
  task: "read" | "clear" | Patch;
}

export type DiskAnswer = { records: CacheRecord[] } | { failure: string };

export function keyOf({ kind, id }: RecordKey): string {
  return `${kind}:${id}`;
}
