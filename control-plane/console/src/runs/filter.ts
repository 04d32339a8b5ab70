import type { RunFilter, RunRow } from "@stepwell/sdk/api";
import { getOwn } from "@stepwell/sdk/values";
import { runStatus } from "@stepwell/sdk/wire";

export function filterFrom(query: URLSearchParams): RunFilter {
  const some = <T>(items: T[]): T[] | undefined => (items.length > 0 ? items : undefined);
  const time = (name: string): number | undefined =>
    /^\d{1,15}$/.test(query.get(name) ?? "") ? Number(query.get(name)) : undefined;
  const labels = [...query].flatMap(([name, value]) =>
    name.startsWith("label.") ? [[name.slice("label.".length), value]] : [],
  );
  return {
    workflowId: some(query.getAll("workflowId")),
    status: some(runStatus.options.filter((status) => query.getAll("status").includes(status))),
    tag: some(query.getAll("tag")),
    labels: labels.length > 0 ? Object.fromEntries(labels) : undefined,
    version: query.get("version") || undefined,
    since: time("since"),
    until: time("until"),
    runId: some(query.getAll("runId")),
    parent: query.get("parent") || undefined,
    failure: query.get("failure") || undefined,
  };
}

/** Applies a filter to a cached row as the API would, except for `failure`, which only the server can decide. */
export function matchesFilter(run: RunRow, filter: Omit<RunFilter, "failure">): boolean {
  return (
    (filter.workflowId?.includes(run.workflowId) ?? true) &&
    (filter.status?.includes(run.status) ?? true) &&
    (filter.runId?.includes(run.id) ?? true) &&
    (filter.tag?.every((tag) => run.tags.includes(tag)) ?? true) &&
    Object.entries(filter.labels ?? {}).every(([key, value]) => getOwn(run.labels, key) === value) &&
    (filter.version ?? run.workflowVersion) === run.workflowVersion &&
    (filter.parent === undefined || (run.source.type === "child" && run.source.id === filter.parent)) &&
    run.createdAt >= (filter.since ?? 0) &&
    run.createdAt < (filter.until ?? Number.POSITIVE_INFINITY)
  );
}
