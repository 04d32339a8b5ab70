import type { RunFilter } from "@stepwell/sdk/api";
import { Refusal, runStatus, type Scope } from "@stepwell/sdk/wire";
import { type SQL, sql } from "drizzle-orm";
import { type Database, sqlList } from "../database/database.ts";
import { scopePath } from "../database/scope.ts";
import { marksOf } from "./write-rows.ts";

/** The place of a run in the order of every list. */
export interface Cursor {
  createdAt: number;
  seq: number;
}

export function formatCursor({ createdAt, seq }: Cursor): string {
  return `${createdAt.toString(36)}.${seq.toString(36)}`;
}

export function parseCursor(text: string): Cursor {
  const [, createdAt, seq] = /^([0-9a-z]{1,10})\.([0-9a-z]{1,10})$/.exec(text) ?? [];
  if (createdAt && seq) return { createdAt: Number.parseInt(createdAt, 36), seq: Number.parseInt(seq, 36) };
  throw new Refusal("invalid_request", "The cursor is not one that a list gave. Pass `nextCursor` as it came.");
}

/** The runs that match a filter, as parts of a query in which `r` is a run's row. */
export interface Selection {
  /** `from … where …` */
  source: SQL;
  /** `source`, for only the runs that come after one place in the order and no later than another. */
  between(after: Cursor | undefined, through?: Cursor): SQL;
  newestFirst: SQL;
  /** The index alone decides what matches, so counting reads no row. */
  covered: boolean;
}

/** An SQL index that yields the runs with one property in order, and the condition that selects them. */
interface AccessPath {
  index: string;
  condition: SQL;
  mark?: string;
}

/** With several indexes to choose from, each is probed this far to find the one with the fewest runs. */
const PROBE_ROWS = 2_000;
const PROBED_PATHS = 8;

/** Chooses the SQL index itself, as SQLite's planner would guess from statistics that ignore the tenant. */
export async function select(db: Database, scope: Scope, filter: RunFilter, start?: Cursor): Promise<Selection> {
  const paths = pathsFor(filter);
  const from = (path: AccessPath, after = start, through?: Cursor): SQL => {
    const table = sql.raw(path.mark === undefined ? "r" : "m");
    return sql`${table}.scope = ${scopePath(scope)} and ${path.condition} and ${period(table, filter, after, through)}`;
  };
  const path = (filter.runId ? paths[0] : await narrowest(db, paths, filter, from)) ?? EVERY_RUN;
  const between: Selection["between"] = (after, through) => {
    const source = sql`from ${tablesOf(path, true)} where ${from(path, after, through)} and ${hasStatus(filter)}`;
    return paths.length > 1 ? sql`${source} and ${matches(filter)}` : source;
  };
  return {
    source: between(start),
    between,
    newestFirst: sql.raw(path.mark === undefined ? "r.created_at desc, r.seq desc" : "m.created_at desc, m.seq desc"),
    covered: paths.length <= 1 && path.mark === undefined,
  };
}

const EVERY_RUN: AccessPath = { index: "runs_by_status", condition: sql`true` };

/** The access paths that a filter allows, the likely narrowest first. */
function pathsFor({ runId, parent, failure, tag, labels, workflowId, version }: RunFilter): AccessPath[] {
  const paths: AccessPath[] = [];
  if (runId) paths.push({ index: "runs_by_id", condition: sql`r.id in ${sqlList(runId)}` });
  if (parent) paths.push({ index: "runs_by_parent", condition: sql`r.parent = ${parent}` });
  if (failure) paths.push({ index: "runs_by_failure", condition: sql`r.failure = ${failure}` });
  for (const mark of marksOf(tag, labels)) {
    paths.push({ index: "run_marks_by_mark", condition: sql`m.mark = ${mark}`, mark });
  }
  if (workflowId) paths.push({ index: "runs_by_workflow", condition: sql`r.workflow_id in ${sqlList(workflowId)}` });
  if (version) paths.push({ index: "runs_by_version", condition: sql`r.version = ${version}` });
  return paths;
}

async function narrowest(
  db: Database,
  paths: AccessPath[],
  filter: RunFilter,
  from: (path: AccessPath) => SQL,
): Promise<AccessPath | undefined> {
  // Every index but that of marks narrows by status too.
  if (filter.status && paths.length > 0 && paths.every(({ mark }) => mark !== undefined)) paths.push(EVERY_RUN);
  if (paths.length <= 1) return paths[0];
  const probes = paths.slice(0, PROBED_PATHS).map((path) => {
    const status = path.mark === undefined ? hasStatus(filter) : sql`true`;
    const rows = sql`select 1 from ${tablesOf(path, false)} where ${from(path)} and ${status}`;
    return sql`(select count(*) from (${rows} limit ${sql.raw(String(PROBE_ROWS))}))`;
  });
  const [sizes = []] = await db.all<number[]>(sql`select ${sql.join(probes, sql`, `)}`);
  return paths[sizes.indexOf(Math.min(...sizes))];
}

function tablesOf({ index, mark }: AccessPath, withRuns: boolean): SQL {
  if (mark === undefined) return sql.raw(`runs r indexed by ${index}`);
  return sql.raw(`run_marks m indexed by ${index}${withRuns ? " cross join runs r on r.seq = m.seq" : ""}`);
}

/** Always names the statuses: that leaves tombstones out, and lets SQLite read the newest few of each. */
function hasStatus({ status = runStatus.options }: RunFilter): SQL {
  return sql`r.status in ${sqlList(status)}`;
}

export function period(table: SQL, filter: RunFilter, after?: Cursor, through?: Cursor): SQL {
  const { since = 0, until = Number.MAX_SAFE_INTEGER } = filter;
  const first = Math.max(since, through?.createdAt ?? since);
  const last = Math.min(until - 1, after?.createdAt ?? until);
  return sql`${table}.created_at between ${first} and ${last}
    ${after && sql`and (${table}.created_at != ${after.createdAt} or ${table}.seq < ${after.seq})`}
    ${through && sql`and (${table}.created_at != ${through.createdAt} or ${table}.seq >= ${through.seq})`}`;
}

/** Every condition of a filter on the row `r`, but for its status and its period. */
export function matches(filter: RunFilter): SQL {
  const conditions = pathsFor(filter).flatMap(({ mark, condition }) => (mark === undefined ? [condition] : []));
  const marks = marksOf(filter.tag, filter.labels);
  if (marks.length > 0) {
    conditions.push(sql`not exists (select 1 from json_each(${JSON.stringify(marks)}) wanted
      where wanted.value not in (select value from json_each(r.marks)))`);
  }
  return sql.join([sql`true`, ...conditions], sql` and `);
}
