import type { RunSeries, SeriesPoint } from "@stepwell/sdk/api";
import { overLimit } from "@stepwell/sdk/values";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { sql } from "drizzle-orm";
import { type Database, sqlList } from "../database/database.ts";
import { scopePath } from "../database/scope.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../run-index/write-rows.ts";

/** How long the history is kept at each resolution. */
export const HISTORY = [
  { resolutionMs: MINUTE_MS, keptMs: 3 * DAY_MS },
  { resolutionMs: HOUR_MS, keptMs: 400 * DAY_MS },
] as const;

const MAX_POINTS = 1_500;
const DEFAULT_POINTS = 120;
const INTERVALS_MS = [1, 5, 15, 30, 60, 180, 360, 720, 1_440, 10_080].map((minutes) => minutes * MINUTE_MS);

export interface SeriesRequest {
  since?: number | undefined;
  until?: number | undefined;
  interval?: number | undefined;
  workflowId?: string[] | undefined;
}

type HistoryRow = [
  at: number,
  workflowId: string,
  event: "created" | "completed" | "failed" | "cancelled",
  bin: number,
  runs: number,
  totalMs: number,
];

export async function readSeries(db: Database, scope: Scope, request: SeriesRequest, now: number): Promise<RunSeries> {
  const { since, until, intervalMs } = rangeOf(request, now);
  const rows = await db.all<HistoryRow>(sql`
    select at - at % cast(${intervalMs} as integer), workflow_id, event, bin, sum(runs), sum(total_ms) from run_history
    where scope = ${scopePath(scope)} and resolution_ms = ${intervalMs % HOUR_MS === 0 ? HOUR_MS : MINUTE_MS}
      and at >= ${since} and at < ${until} ${request.workflowId && sql`and workflow_id in ${sqlList(request.workflowId)}`}
    group by 1, 2, 3, 4`);
  const byTime = groupBy(rows, ([at]) => at);
  const times = Array.from({ length: (until - since) / intervalMs }, (_, index) => since + index * intervalMs);
  const workflows = [...groupBy(rows, ([, workflowId]) => workflowId)].map(([workflowId, own]) => ({
    workflowId,
    points: [...groupBy(own, ([at]) => at)].map(([at, part]) => pointOf(at, part)).sort((a, b) => a.at - b.at),
    total: pointOf(since, own),
  }));
  return {
    since,
    until,
    intervalMs,
    points: times.map((at) => pointOf(at, byTime.get(at) ?? [])),
    total: pointOf(since, rows),
    workflows: workflows.sort((a, b) => b.total.created - a.total.created),
  };
}

/** The range, widened to whole intervals. */
function rangeOf(request: SeriesRequest, now: number): { since: number; until: number; intervalMs: number } {
  const { until = now + 1, since = Math.max(0, until - DAY_MS) } = request;
  if (since >= until) throw new Refusal("invalid_request", "`since` must be before `until`.");
  const finestMs = since >= now - HISTORY[0].keptMs ? MINUTE_MS : HOUR_MS;
  const fitting = INTERVALS_MS.find((ms) => ms >= finestMs && (until - since) / ms <= DEFAULT_POINTS);
  const intervalMs = request.interval ?? fitting ?? 7 * DAY_MS;
  if (intervalMs === 0 || intervalMs % finestMs !== 0) {
    const unit = finestMs === MINUTE_MS ? "minutes" : "hours, as minutes are kept for 3 days";
    throw new Refusal("invalid_request", `The interval must be a number of whole ${unit}.`);
  }
  const first = Math.floor(since / intervalMs);
  const points = Math.ceil(until / intervalMs) - first;
  if (points > MAX_POINTS) {
    const size = overLimit("The series", points, MAX_POINTS, "points");
    throw new Refusal("invalid_request", `${size} Ask for a longer interval or a shorter range.`);
  }
  return { since: first * intervalMs, until: (first + points) * intervalMs, intervalMs };
}

function pointOf(at: number, rows: readonly HistoryRow[]): SeriesPoint {
  const counts = { created: 0, completed: 0, failed: 0, cancelled: 0 };
  for (const [, , event, , runs] of rows) counts[event] += runs;
  const completed = rows.filter(([, , event]) => event === "completed");
  const bins = [...groupBy(completed, ([, , , bin]) => bin)].sort(([a], [b]) => a - b);
  /** The mean of the bin that holds the run of that rank. */
  const percentile = (share: number): number | null => {
    let seen = 0;
    for (const [, parts] of bins) {
      const runs = parts.reduce((sum, row) => sum + row[4], 0);
      seen += runs;
      if (seen >= share * counts.completed) return Math.round(parts.reduce((sum, row) => sum + row[5], 0) / runs);
    }
    return null;
  };
  return { at, ...counts, p50Ms: percentile(0.5), p95Ms: percentile(0.95) };
}

/** `Map.groupBy`, which Node 20 lacks. */
function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? [];
    groups.set(keyOf(item), group);
    group.push(item);
  }
  return groups;
}
