import type { RunSeries, SeriesPoint } from "@stepwell/sdk/api";
import { overLimit } from "@stepwell/sdk/values";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { sql } from "drizzle-orm";
import { sqlList } from "../database/database.ts";
import { scopePath } from "../database/scope.ts";
import type { RunIndex } from "../run-index/run-index.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../run-index/write-rows.ts";
import { nextTurn } from "../turns/turns.ts";

/** How long the history is kept at each resolution. */
export const HISTORY = [
  { resolutionMs: MINUTE_MS, keptMs: 3 * DAY_MS },
  { resolutionMs: HOUR_MS, keptMs: 400 * DAY_MS },
] as const;

const MAX_POINTS = 1_500;
const DEFAULT_POINTS = 120;

/** About how many rows of history one turn of the event loop reads, or makes points of. */
export const ROWS_PER_TURN = 1_000;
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

/** The history of some runs: how many had each event, and how many completed and for how long in each bin. */
interface Tally {
  counts: Record<HistoryRow[2], number>;
  bins: Map<number, { runs: number; totalMs: number }>;
}

/** The tallies of all workflows or of one, in all and by interval. */
interface Tallies {
  total: Tally;
  byTime: Map<number, Tally>;
}

export async function readSeries(
  index: RunIndex,
  scope: Scope,
  request: SeriesRequest,
  now: number,
): Promise<RunSeries> {
  const { since, until, intervalMs } = rangeOf(request, now);
  const all = emptyTallies();
  const byWorkflow = new Map<string, Tallies>();
  const history = sql`from run_history
    where scope = ${scopePath(scope)} and resolution_ms = ${intervalMs % HOUR_MS === 0 ? HOUR_MS : MINUTE_MS}`;
  for (let from = since; from < until; ) {
    if (from > since) await nextTurn();
    const [last] = await index.query<[number]>(
      scope,
      sql`select at ${history} and at >= ${from} and at < ${until} order by at limit 1 offset ${ROWS_PER_TURN}`,
    );
    const to = last ? last[0] + 1 : until;
    const rows = await index.query<HistoryRow>(
      scope,
      sql`select at - at % cast(${intervalMs} as integer), workflow_id, event, bin, sum(runs), sum(total_ms) ${history}
        and at >= ${from} and at < ${to} ${request.workflowId && sql`and workflow_id in ${sqlList(request.workflowId)}`}
        group by 1, 2, 3, 4`,
    );
    for (const row of rows) {
      for (const { total, byTime } of [all, getOrAdd(byWorkflow, row[1], emptyTallies)]) {
        add(total, row);
        add(getOrAdd(byTime, row[0], emptyTally), row);
      }
    }
    from = to;
  }
  const workflows: RunSeries["workflows"] = [];
  let made = 0;
  for (const [workflowId, { total, byTime }] of byWorkflow) {
    const points = [...byTime].map(([at, tally]) => pointOf(at, tally)).sort((a, b) => a.at - b.at);
    workflows.push({ workflowId, points, total: pointOf(since, total) });
    made += points.length;
    if (made < ROWS_PER_TURN) continue;
    made = 0;
    await nextTurn();
  }
  const times = Array.from({ length: (until - since) / intervalMs }, (_, n) => since + n * intervalMs);
  return {
    since,
    until,
    intervalMs,
    points: times.map((at) => pointOf(at, all.byTime.get(at) ?? emptyTally())),
    total: pointOf(since, all.total),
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

function emptyTally(): Tally {
  return { counts: { created: 0, completed: 0, failed: 0, cancelled: 0 }, bins: new Map() };
}

function emptyTallies(): Tallies {
  return { total: emptyTally(), byTime: new Map() };
}

function add({ counts, bins }: Tally, [, , event, bin, runs, totalMs]: HistoryRow): void {
  counts[event] += runs;
  if (event !== "completed") return;
  const sums = getOrAdd(bins, bin, () => ({ runs: 0, totalMs: 0 }));
  sums.runs += runs;
  sums.totalMs += totalMs;
}

function pointOf(at: number, { counts, bins }: Tally): SeriesPoint {
  const ordered = [...bins].sort(([a], [b]) => a - b);
  /** The mean of the bin that holds the run of that rank. */
  const percentile = (share: number): number | null => {
    let seen = 0;
    for (const [, { runs, totalMs }] of ordered) {
      seen += runs;
      if (seen >= share * counts.completed) return Math.round(totalMs / runs);
    }
    return null;
  };
  return { at, ...counts, p50Ms: percentile(0.5), p95Ms: percentile(0.95) };
}

function getOrAdd<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  const value = map.get(key) ?? create();
  map.set(key, value);
  return value;
}
