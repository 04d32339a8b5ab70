import * as z from "zod";
import { limits } from "../values/limits.ts";
import { count, labels, list, name, tags, time } from "../wire/fields.ts";
import { runError, runStatus } from "../wire/runs.ts";
import { explainStrayFilter } from "./stray-filters.ts";

const filterFields = {
  /** Any of these. */
  workflowId: list(name, 100).optional(),
  /** Any of these. */
  status: list(runStatus, 100).optional(),
  /** All of these. */
  tag: tags.optional(),
  /** All of these. In a query each is `label.<key>=<value>`. */
  labels: labels.optional(),
  version: name.optional(),
  /** Created at or after this time. */
  since: time.optional(),
  /** Created before this time. */
  until: time.optional(),
  /** Any of these. */
  runId: list(name, limits.batch).optional(),
  /** The children of this run. */
  parent: name.optional(),
  /** The `id` of a group of failures. */
  failure: name.optional(),
};

/** Which runs a list, feed, count, check or job is about. A run must pass every field that is set. */
export const runFilter = z.strictObject(filterFields, {
  error: (issue) =>
    issue.code === "unrecognized_keys" ? explainStrayFilter(issue.keys[0] ?? "", Object.keys(filterFields)) : undefined,
});
export type RunFilter = z.infer<typeof runFilter>;

/** A filter as the query of `GET /api/runs`, `/api/runs/subscribe` and `/api/stats/counts`. */
export function filterToQuery({ labels = {}, ...rest }: RunFilter): URLSearchParams {
  const query = new URLSearchParams();
  for (const [field, value] of Object.entries(rest)) {
    for (const item of [value ?? []].flat()) query.append(field, String(item));
  }
  for (const [key, value] of Object.entries(labels)) query.append(`label.${key}`, value);
  return query;
}

export const statusCounts = z.object({
  counts: z.record(runStatus, count),
  total: count,
  /** The count stopped early, so these are the newest matches only. Filters by workflow and status never stop. */
  capped: z.boolean(),
});
export type StatusCounts = z.infer<typeof statusCounts>;

/** Runs created and ended in one interval. Durations go from start to end, and are `null` when no run completed. */
export const seriesPoint = z.object({
  at: time,
  created: count,
  completed: count,
  failed: count,
  cancelled: count,
  p50Ms: z.number().nullable(),
  p95Ms: z.number().nullable(),
});
export type SeriesPoint = z.infer<typeof seriesPoint>;

const series = z.object({ points: z.array(seriesPoint), total: seriesPoint });

export const runSeries = series.extend({
  since: time,
  until: time,
  intervalMs: count,
  /** `points` above has every interval; a workflow's has only those in which something happened. */
  workflows: z.array(series.extend({ workflowId: z.string() })),
});
export type RunSeries = z.infer<typeof runSeries>;

export const queueDepth = z.object({
  workflowId: z.string(),
  queued: count,
  running: count,
  waiting: count,
  stopping: count,
  oldestQueuedAt: time.nullable(),
});
export type QueueDepth = z.infer<typeof queueDepth>;
export const queueList = z.object({ queues: z.array(queueDepth) });

/** Failed runs of one workflow whose errors differ only in numbers and ids. */
export const failureGroup = z.object({
  /** For the `failure` filter. */
  id: z.string(),
  workflowId: z.string(),
  count,
  firstAt: time,
  lastAt: time,
  lastRunId: z.string(),
  /** The last run's error. */
  error: runError.pick({ name: true, message: true, code: true, step: true }),
});
export type FailureGroup = z.infer<typeof failureGroup>;
export const failureList = z.object({ failures: z.array(failureGroup), capped: z.boolean() });
export type FailureList = z.infer<typeof failureList>;

export const usageDay = z.object({
  /** `YYYY-MM-DD`, in UTC. */
  day: z.string(),
  environment: z.string(),
  runs: count,
  steps: count,
  computeMs: count,
});
export type UsageDay = z.infer<typeof usageDay>;

export const usageReport = z.object({ tenant: z.string(), days: z.array(usageDay), storedBytes: count });
export type UsageReport = z.infer<typeof usageReport>;
