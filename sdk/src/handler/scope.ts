import { listOf, matchesFilter } from "../client/filter.ts";
import type { RunFilter } from "../client/index.ts";
import { isRecord } from "../protocol/values/index.ts";
import { derive } from "../protocol/wire/digest.ts";
import type * as wire from "../protocol/wire/index.ts";

const FIELDS: string[] = ["workflowId", "runId", "status", "labels", "tag", "version", "since", "until"];

/** Validates a scope hook's result. A mistake fails the request, as ignoring it would widen what the caller sees. */
export function checkedScope(filter: RunFilter, hook: string): RunFilter {
  if (!isRecord(filter as unknown)) throw new TypeError(`\`${hook}\` must return a filter.`);
  const unknown = Object.keys(filter).find((field) => !FIELDS.includes(field));
  if (unknown) throw new TypeError(`\`${hook}\` returned "${unknown}". A filter has ${FIELDS.join(", ")}.`);
  for (const [key, value] of Object.entries(filter.labels ?? {})) {
    if (typeof value !== "string") throw new TypeError(`\`${hook}\` set the label "${key}" to ${value}, not to text.`);
  }
  return filter;
}

/** To the API an empty list is no filter. In a scope it can only mean that nothing is allowed. */
export function allowsNothing({ workflowId, runId, status }: RunFilter): boolean {
  return [workflowId, runId, status].some((allowed) => allowed !== undefined && listOf(allowed).length === 0);
}

export function isInScope(run: wire.Run, scope: RunFilter): boolean {
  return !allowsNothing(scope) && matchesFilter(run, scope);
}

export function mayStart(workflowId: string, scope: RunFilter): boolean {
  return scope.workflowId === undefined || listOf(scope.workflowId).includes(workflowId);
}

/** Hashes a caller's key with its labels, so that callers with different labels cannot collide. */
export function scopedKey(key: string, labels: Record<string, string> = {}): string {
  const entries = Object.entries(labels).sort(([a], [b]) => (a < b ? -1 : 1));
  return entries.length === 0 ? key : derive(key, ...entries.flat());
}
