import type { FailureList, QueueDepth, RunFilter, StatusCounts } from "@stepwell/sdk/api";
import { briefError, type Run, type RunStatus, type Scope } from "@stepwell/sdk/wire";
import { type SQL, sql } from "drizzle-orm";
import { type Database, sqlList } from "../database/database.ts";
import { scopePath } from "../database/scope.ts";
import type { RunIndex } from "../run-index/run-index.ts";
import { marksOf } from "../run-index/write-rows.ts";

/** The most rows that a statistic reads, newest first, because on one machine a query blocks the engine's thread. */
const MAX_ROWS_READ = 20_000;
const MAX_FAILURE_GROUPS = 100;

export async function countByStatus(index: RunIndex, scope: Scope, filter: RunFilter): Promise<StatusCounts> {
  const selection = await index.select(scope, filter);
  const counts = { queued: 0, running: 0, waiting: 0, stopping: 0, completed: 0, failed: 0, cancelled: 0 };
  let total = 0;
  async function add(query: SQL): Promise<void> {
    for (const [status, runs] of await index.query<[RunStatus, number]>(scope, query)) {
      counts[status] += runs;
      total += runs;
    }
  }
  const totals = fromTotals(scope, filter);
  if (totals) {
    await add(totals);
    return { counts, total, capped: false };
  }
  for await (const source of index.slices(scope, selection)) {
    await add(sql`select r.status, count(*) ${source} group by +r.status`);
    if (!selection.covered && total >= MAX_ROWS_READ) return { counts, total, capped: true };
  }
  return { counts, total, capped: false };
}

/** A query of the running totals, when they can answer for this filter. */
function fromTotals(scope: Scope, { workflowId, status, tag, labels, ...rest }: RunFilter): SQL | undefined {
  if (marksOf(tag, labels).length > 0 || Object.values(rest).some((value) => value !== undefined)) return undefined;
  return sql`select status, sum(runs) from run_counts where scope = ${scopePath(scope)}
    ${workflowId && sql`and workflow_id in ${sqlList(workflowId)}`} ${status && sql`and status in ${sqlList(status)}`}
    group by status`;
}

/** The queue depth of each workflow that has unfinished runs. */
export async function queueDepths(db: Database, scope: Scope): Promise<QueueDepth[]> {
  const rows = await db.all<[string, number, number, number, number, number | null]>(sql`
    select workflow_id, sum(runs * (status = 'queued')), sum(runs * (status = 'running')),
      sum(runs * (status = 'waiting')), sum(runs * (status = 'stopping')),
      (select min(created_at) from runs r indexed by runs_by_workflow
        where r.scope = c.scope and r.workflow_id = c.workflow_id and r.status = 'queued')
    from run_counts c
    where scope = ${scopePath(scope)} and runs > 0 and status in ('queued', 'running', 'waiting', 'stopping')
    group by workflow_id order by 2 desc, 1`);
  return rows.map(([workflowId, queued, running, waiting, stopping, oldestQueuedAt]) => {
    return { workflowId, queued, running, waiting, stopping, oldestQueuedAt };
  });
}

/** Groups the matching failed runs by `failureGroupOf`, the largest group first. */
export async function groupFailures(index: RunIndex, scope: Scope, filter: RunFilter): Promise<FailureList> {
  const { source, newestFirst } = await index.select(scope, { ...filter, status: ["failed"] });
  const rows = await index.query<[string, number, number, number, string]>(
    scope,
    sql`
    with failed as materialized (
      select r.seq, r.failure, r.created_at, r.completed_at ${source} order by ${newestFirst} limit ${MAX_ROWS_READ}
    ), grouped as (
      select failure, count(*) as runs, max(completed_at) as last_at, seq from failed
      where failure is not null group by failure order by 2 desc, 3 desc limit ${MAX_FAILURE_GROUPS}
    )
    select g.failure, g.runs, f.first_at, (select count(*) from failed), json_remove(r.run, '$.input', '$.output')
    from grouped g join (select failure, min(completed_at) as first_at from failed group by failure) f using (failure)
    join runs r on r.seq = g.seq order by g.runs desc, g.last_at desc`,
  );
  const failures = rows.flatMap(([id, count, firstAt, , json]) => {
    const { id: lastRunId, workflowId, completedAt, error }: Run = JSON.parse(json);
    if (!error) return [];
    return [{ id, workflowId, count, firstAt, lastAt: completedAt ?? firstAt, lastRunId, error: briefError(error) }];
  });
  return { failures, capped: rows.length === MAX_FAILURE_GROUPS || rows[0]?.[3] === MAX_ROWS_READ };
}
