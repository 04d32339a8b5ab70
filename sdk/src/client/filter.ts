import { getOwn } from "../protocol/values/index.ts";
import type { RunStatus } from "../protocol/wire/index.ts";
import type { Run } from "./records.ts";
import type { Query } from "./transport.ts";

type OneOrMany<T> = T | readonly T[];

/** A run must meet every field, and have every label and tag. Several workflows, ids or statuses are alternatives. */
export interface RunFilter<Id extends string = string> {
  workflowId?: OneOrMany<Id>;
  runId?: OneOrMany<string>;
  status?: OneOrMany<RunStatus>;
  labels?: Record<string, string>;
  tag?: OneOrMany<string>;
  version?: string;
  /** Bounds on `createdAt`. */
  since?: number | Date;
  until?: number | Date;
}

export function listOf<T extends string>(value: OneOrMany<T> | undefined): readonly T[] {
  return value === undefined ? [] : typeof value === "string" ? [value] : value;
}

export function filterQuery(filter: RunFilter): Query {
  const { workflowId, runId, status, tag, version, labels = {}, since, until, ...others } = filter;
  // Untyped code may misspell a filter. The server refuses that, where dropping it here would widen the list.
  const unknownFields = Object.entries(others).filter(
    ([name, value]) => name !== "signal" && value !== undefined && typeof value !== "function",
  );
  return {
    ...Object.fromEntries(unknownFields.map(([name, value]) => [name, String(value)])),
    workflowId,
    runId,
    status,
    tag,
    version,
    since: since?.valueOf(),
    until: until?.valueOf(),
    // A label that is `undefined` by mistake must narrow the list, not vanish from the filter.
    ...Object.fromEntries(Object.entries(labels).map(([key, value]) => [`label.${key}`, String(value)])),
  };
}

type Filtered = Pick<Run, "id" | "workflowId" | "workflowVersion" | "status" | "labels" | "tags" | "createdAt">;

/** Whether the API would list `run` under `filter`. */
export function matchesFilter(run: Filtered, filter: RunFilter): boolean {
  const among = (value: string, wanted: readonly string[]): boolean => wanted.length === 0 || wanted.includes(value);
  return (
    among(run.workflowId, listOf(filter.workflowId)) &&
    among(run.id, listOf(filter.runId)) &&
    among(run.status, listOf(filter.status)) &&
    among(run.workflowVersion, listOf(filter.version)) &&
    listOf(filter.tag).every((tag) => run.tags.includes(tag)) &&
    Object.entries(filter.labels ?? {}).every(([key, value]) => getOwn(run.labels, key) === String(value)) &&
    run.createdAt >= Number(filter.since ?? 0) &&
    run.createdAt < Number(filter.until ?? Number.POSITIVE_INFINITY)
  );
}
