import type { IndexUpdate } from "@stepwell/orchestrator";
import { derive, hasEnded, type Run } from "@stepwell/sdk/wire";
import { type SQL, sql } from "drizzle-orm";
import type { Database } from "../database/database.ts";
import { scopePath } from "../database/scope.ts";

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** Durations in one bin are within 4.5% of each other. */
const BINS_PER_DOUBLING = 16;

/** An index update, flattened for the SQL statements below. */
export interface UpdateRow {
  scope: string;
  /** The values of `FIELDS`. */
  fields: Array<string | number | null>;
  run: string;
}

const FIELDS = [
  ...["scope", "id", "revision", "workflow_id", "version", "status", "created_at", "completed_at", "duration_ms"],
  ...["bin", "sweep_at", "parent", "failure", "steps", "compute_ms", "stored_bytes", "marks", "changed_at", "outcome"],
];

export function rowOf({ scope, revision, run, deleted, usage }: IndexUpdate, now: number): UpdateRow {
  const key = scopePath(scope);
  const timed = run.status === "completed" && run.completedAt !== null;
  const durationMs = timed ? Math.max(0, (run.completedAt ?? 0) - (run.startedAt ?? run.createdAt)) : 0;
  const sweepAt = deleted ? now : hasEnded(run.status) ? (run.completedAt ?? now) : nextPoke(run, now);
  return {
    scope: key,
    fields: [
      ...[key, run.id, revision, run.workflowId, run.workflowVersion, deleted ? "deleted" : run.status],
      ...[run.createdAt, run.completedAt, durationMs, Math.round(Math.log2(durationMs + 1) * BINS_PER_DOUBLING)],
      ...[sweepAt, run.source.type === "child" ? (run.source.id ?? null) : null, failureGroupOf(run)],
      ...[usage.steps, Math.round(usage.computeMs), deleted ? 0 : usage.storedBytes],
      ...[JSON.stringify(marksOf(run.tags, run.labels)), now, hasEnded(run.status) ? run.status : null],
    ],
    run: JSON.stringify(deleted ? withoutValues(run) : run),
  };
}

/**
 * When `RunSweeper` should next check that an unfinished run still has a wake-up: soon after the run is due to move,
 * and otherwise ever more rarely as it ages, so that sleeping runs cost next to nothing.
 */
export function nextPoke({ createdAt, waitingOn }: Pick<Run, "createdAt" | "waitingOn">, now: number): number {
  const grace = 5 * MINUTE_MS;
  const until = waitingOn?.until ?? 0;
  if (until > now) return Math.min(until + grace, now + 7 * DAY_MS);
  const expectsToMove = !waitingOn || waitingOn.until !== undefined || waitingOn.type === "runner";
  return now + (expectsToMove ? 2 * grace : Math.min(Math.max(now - createdAt, HOUR_MS), 7 * DAY_MS));
}

/** A run's "marks": its tags and labels as strings of one form, so that the `run_marks` table can index both. */
export function marksOf(tags: readonly string[] = [], labels: Readonly<Record<string, string>> = {}): string[] {
  const labelMarks = Object.entries(labels).map(([key, value]) => `${key.length}:${key}=${value}`);
  return [...new Set([...labelMarks, ...tags.map((tag) => `#${tag}`)])];
}

/** A failure's group id. Errors of one workflow share it when they differ only in words with a digit, such as ids. */
export function failureGroupOf({ status, workflowId, error }: Run): string | null {
  if (status !== "failed" || !error) return null;
  const pattern = (text: string): string => text.slice(0, 512).replace(/[\w-]+/g, blankIfVaries);
  return derive(workflowId, error.name, error.code ?? "", pattern(error.step ?? ""), pattern(error.message)).slice(
    0,
    16,
  );
}

function blankIfVaries(word: string): string {
  return /\d/.test(word) ? "0" : word;
}

/** A tombstone keeps what live lists need to match it, and none of the tenant's values. */
function withoutValues({ input, inputMeta, output, outputMeta, omitted, ...rest }: Run): Run {
  return { ...rest, error: null, progress: null, waitingOn: null };
}

/**
 * Applies updates of distinct runs in one transaction, and gives each environment's new position. Totals are changed
 * by the difference between a run's old row and its new one, so a repeated or late update changes nothing.
 */
export async function writeRows(db: Database, rows: readonly UpdateRow[], now: number): Promise<Map<string, number>> {
  const totals = new Map<string, number>();
  for (const { scope } of rows) totals.set(scope, (totals.get(scope) ?? 0) + 1);
  // Each update's position is its environment's new one, less the number of its updates that follow.
  const left = new Map(totals);
  const updates = rows.map(({ scope, fields }) => {
    const behind = (left.get(scope) ?? 1) - 1;
    left.set(scope, behind);
    return [...fields, behind];
  });
  const withoutRun = withUpdates(updates);
  const withRun = withUpdates(updates.map((fields, i) => [...fields, rows[i]?.run]));
  const day = new Date(now).toISOString().slice(0, 10);

  const [positions] = await db.batch([
    db.all<[string, number]>(sql`
      insert into run_positions select key, value from json_each(${JSON.stringify(Object.fromEntries(totals))})
      where true on conflict do update set position = position + excluded.position returning scope, position`),
    db.run(sql`${withoutRun}, today as (select ${day} as day) ${sql.raw(ADD_USAGE)}`),
    db.run(sql`${withoutRun} ${sql.raw(ADD_COUNTS)}`),
    db.run(sql`${withoutRun} ${sql.raw(ADD_HISTORY)}`),
    db.run(sql`${withoutRun} ${sql.raw(DROP_OLD_MARKS)}`),
    db.run(sql`${withRun} ${sql.raw(PUT_RUNS)}`),
    db.run(sql`${withoutRun} ${sql.raw(PUT_MARKS)}`),
  ]);
  return new Map(positions);
}

const COLUMNS = [...FIELDS, "behind", "run"].map((field, index) => `value->>${index} as ${field}`).join(", ");

/** Opens a statement with the updates as the table `u`. The `offset` keeps SQLite from copying one for each column. */
function withUpdates(updates: unknown[][]): SQL {
  return sql`with u as (
    select ${sql.raw(COLUMNS)} from (select value from json_each(${JSON.stringify(updates)}) limit -1 offset 0))`;
}

/** Each update `u` that is newer than its run's row, joined to that row `o` if there is one. */
const NEWER_UPDATES = `u left join runs o indexed by runs_by_id on o.scope = u.scope and o.id = u.id
  where (o.seq is null or o.revision < u.revision)`;

/** False for a new run, and for a later run that has taken a deleted one's id. */
const SAME_RUN = "(o.created_at is u.created_at)";

const growth = (field: string): string => `sum(max(0, u.${field} - iif(${SAME_RUN}, o.${field}, 0)))`;

const ADD_USAGE = `insert into usage (scope, day, runs, steps, compute_ms)
  select u.scope, (select day from today), sum(not ${SAME_RUN}), ${growth("steps")}, ${growth("compute_ms")}
  from ${NEWER_UPDATES} group by u.scope having sum(not ${SAME_RUN}) + ${growth("steps")} + ${growth("compute_ms")} > 0
  on conflict do update set
    runs = runs + excluded.runs, steps = steps + excluded.steps, compute_ms = compute_ms + excluded.compute_ms`;

const ADD_COUNTS = `insert into run_counts (scope, workflow_id, status, runs, stored_bytes)
  select scope, workflow_id, status, sum(runs), sum(stored_bytes) from (
    select u.scope, u.workflow_id, u.status, 1 as runs, u.stored_bytes from ${NEWER_UPDATES}
    union all select o.scope, o.workflow_id, o.status, -1, -o.stored_bytes from ${NEWER_UPDATES} and o.seq is not null
  ) where status != 'deleted' group by 1, 2, 3
  on conflict do update set runs = runs + excluded.runs, stored_bytes = stored_bytes + excluded.stored_bytes`;

const ADD_HISTORY = `insert into run_history (scope, resolution_ms, at, workflow_id, event, bin, runs, total_ms)
  select scope, ms, at - at % ms, workflow_id, event, bin, count(*), sum(duration_ms) from (
    select u.scope, u.created_at as at, u.workflow_id, 'created' as event, 0 as bin, 0 as duration_ms
    from ${NEWER_UPDATES} and not ${SAME_RUN}
    union all select u.scope, u.completed_at, u.workflow_id, u.outcome, u.bin, u.duration_ms
    from ${NEWER_UPDATES} and u.outcome is not null and u.completed_at is not null
      and not (${SAME_RUN} and o.completed_at is not null)
  ) cross join (select ${MINUTE_MS} as ms union all select ${HOUR_MS}) where true group by 1, 2, 3, 4, 5, 6
  on conflict do update set runs = runs + excluded.runs, total_ms = total_ms + excluded.total_ms`;

const DROP_OLD_MARKS = `delete from run_marks where (scope, mark, created_at, seq) in (
  select old.scope, m.value, old.created_at, old.seq from (
    select o.scope, o.marks, o.created_at, o.seq from ${NEWER_UPDATES} and o.seq is not null and not (${SAME_RUN} and o.marks = u.marks)
  ) old cross join json_each(old.marks) m)`;

const REPLACED = ["revision", "position", "workflow_id", "version", "status", "created_at", "completed_at"]
  .concat(["sweep_at", "parent", "failure", "stored_bytes", "marks", "changed_at", "run"])
  .map((column) => `${column} = excluded.${column}`);

const PUT_RUNS = `insert into runs (scope, id, revision, position, workflow_id, version, status, created_at,
    completed_at, sweep_at, parent, failure, steps, compute_ms, stored_bytes, marks, changed_at, run)
  select u.scope, id, revision, (select position from run_positions p where p.scope = u.scope) - behind, workflow_id,
    version, status, created_at, completed_at, sweep_at, parent, failure, steps, compute_ms, stored_bytes, marks, changed_at, run
  from u where true
  on conflict (scope, id) do update set ${REPLACED.join(", ")},
    steps = max(excluded.steps, iif(created_at = excluded.created_at, steps, 0)),
    compute_ms = max(excluded.compute_ms, iif(created_at = excluded.created_at, compute_ms, 0))
  where revision < excluded.revision`;

const PUT_MARKS = `insert or ignore into run_marks (scope, mark, created_at, seq)
  select r.scope, m.value, r.created_at, r.seq
  from u cross join runs r indexed by runs_by_id on r.scope = u.scope and r.id = u.id and r.revision = u.revision
  cross join json_each(r.marks) m where u.marks != '[]'`;
