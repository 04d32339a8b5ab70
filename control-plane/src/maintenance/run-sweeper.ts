import type { Run, Scope } from "@stepwell/sdk/wire";
import { type SQL, sql } from "drizzle-orm";
import { jobRuns, jobs } from "../bulk-jobs/tables.ts";
import { sqlList } from "../database/database.ts";
import { deleteAll, deleteSome } from "../database/delete-rows.ts";
import { parseScopePath, scopePath } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { causeOf, ifNotFound } from "../http/errors.ts";
import type { RunIndex } from "../run-index/run-index.ts";
import { runHistory } from "../run-index/tables.ts";
import { DAY_MS, HOUR_MS, nextPoke } from "../run-index/write-rows.ts";
import { HISTORY } from "../stats/series.ts";
import { liveEnvironments } from "../tenants/environments.ts";
import { nextTurn } from "../turns/turns.ts";

const CONCURRENT_CALLS = 100;

/** Each has up to 64 marks, which go with it. */
const TOMBSTONES_PER_DELETE = 250;

/** Each kind of work stops after this long, and goes on in the next round. */
const ROUND_MS = 5_000;

/** A deleted run's tombstone overrides late updates, and tells a resuming live list of the deletion. */
const TOMBSTONE_MS = DAY_MS;
const JOB_KEPT_MS = 30 * DAY_MS;

/** How long an actor's last update may still be on its way after its run was deleted. */
const LAST_UPDATE_MS = 1_000;

const ENDED = sql.raw("('completed', 'failed', 'cancelled')");
const UNFINISHED = sql.raw("('queued', 'running', 'waiting', 'stopping')");

interface DueRun {
  seq: number;
  scope: Scope;
  revision: number;
  /** Without its input and output. */
  run: Run;
}

/** For each environment, the time before which something is due. */
type Cutoffs = Array<[scope: string, time: number]>;

/** Applies retention, pokes runs that may have lost a wake-up, and purges the runs of deleted environments. */
export class RunSweeper {
  readonly #deps: Pick<Dependencies, "db" | "engine" | "log">;
  readonly #index: RunIndex;

  constructor(deps: Pick<Dependencies, "db" | "engine" | "log">, index: RunIndex) {
    this.#deps = deps;
    this.#index = index;
  }

  async maintain(now = Date.now()): Promise<void> {
    const environments = await liveEnvironments(this.#deps.db);
    // A backlog in one environment must not always come first.
    environments.push(...environments.splice(0, Math.floor(Math.random() * environments.length)));
    const cutoffs = (timeOf: (retentionMs: number) => number): Cutoffs =>
      environments.map(({ scope, retentionMs }) => [scopePath(scope), timeOf(retentionMs)]);
    const expiries = cutoffs((retentionMs) => now - retentionMs);
    const present = cutoffs(() => now);
    await this.#index.flush();
    await repeatWhileMore(async () => this.#poke(await this.#due(present, UNFINISHED), now));
    await repeatWhileMore(async () => this.#delete(await this.#due(expiries, ENDED), false));
    await repeatWhileMore(() => this.#dropExpiredRows(present, now));
  }

  /** Deletes some of an environment's runs, unfinished ones too, and its index rows. True once nothing is left. */
  async purge(scope: Scope): Promise<boolean> {
    const { db } = this.#deps;
    const key = scopePath(scope);
    const everything: Cutoffs = [[key, Number.MAX_SAFE_INTEGER]];
    // Cancelled first, so that no worker goes on with what is left of a job.
    await db.run(sql`update jobs set status = 'cancelled' where scope = ${key} and status = 'running'`);
    await deleteAll(db, jobRuns, sql`job_id in (select id from jobs where scope = ${key})`);
    await deleteAll(db, jobs, sql`scope = ${key}`);
    await this.#index.flush(scope);
    // Unfinished runs go first, as they may yet start others.
    for (const statuses of [UNFINISHED, ENDED]) {
      await repeatWhileMore(async () => this.#delete(await this.#due(everything, statuses), true));
    }
    await repeatWhileMore(() => this.#dropTombstones([[key, Date.now() - LAST_UPDATE_MS]]));
    const left = await db.all(sql`select 1 from runs where scope = ${key} limit 1`);
    if (left.length > 0) return false;
    await deleteAll(db, runHistory, sql`scope = ${key}`);
    const clear = (table: string): SQL => sql`delete from ${sql.raw(table)} where scope = ${key}`;
    await db.batch([db.run(clear("run_counts")), db.run(clear("run_positions")), db.run(clear("usage"))]);
    this.#index.forget(scope);
    return true;
  }

  async #due(cutoffs: Cutoffs, statuses: SQL): Promise<DueRun[]> {
    const rows = await this.#deps.db.all<[number, string, number, string]>(
      sql`select r.seq, r.scope, r.revision, json_remove(r.run, '$.input', '$.output')
        ${dueRuns(cutoffs, statuses)} limit ${CONCURRENT_CALLS}`,
    );
    return rows.map(([seq, scope, revision, run]) => ({
      seq,
      scope: parseScopePath(scope),
      revision,
      run: JSON.parse(run),
    }));
  }

  async #poke(due: DueRun[], now: number): Promise<boolean> {
    if (due.length === 0) return false;
    // The next poke is scheduled first, so that a run whose actor fails cannot block the others.
    const next = JSON.stringify(due.map(({ seq, revision, run }) => [seq, revision, nextPoke(run, now)]));
    await this.#deps.db.run(sql`update runs set sweep_at = n.value->>2 from json_each(${next}) n
      where runs.seq = n.value->>0 and runs.revision = n.value->>1`);
    return this.#forEachRun(due, async (row) => {
      if (!(await this.#deps.engine.poke({ scope: row.scope, runId: row.run.id }))) await this.#writeTombstone(row);
    });
  }

  #delete(due: DueRun[], force: boolean): Promise<boolean> {
    return this.#forEachRun(due, async (row) => {
      await this.#deps.engine.delete({ scope: row.scope, runId: row.run.id }, { force }).catch(ifNotFound);
      await this.#writeTombstone(row);
    });
  }

  /** Marks a run that is known to be gone, without waiting to hear so from its actor. */
  #writeTombstone({ scope, revision, run }: DueRun): Promise<void> {
    const usage = { steps: 0, computeMs: 0, storedBytes: 0 };
    // Half a revision overrides the current row, and loses to the actor's next update.
    return this.#index.write({ scope, revision: revision + 0.5, run, deleted: true, usage });
  }

  /** Acts on the runs at once. Resolves to whether to go on: the batch was full, and not every run failed. */
  async #forEachRun(due: DueRun[], record: (row: DueRun) => Promise<void>): Promise<boolean> {
    const failures = (await Promise.allSettled(due.map(record))).filter((result) => result.status === "rejected");
    const [first] = failures;
    if (first)
      this.#deps.log("warn", "Upkeep left some runs for later.", {
        runs: failures.length,
        error: causeOf(first.reason),
      });
    return due.length === CONCURRENT_CALLS && failures.length < CONCURRENT_CALLS;
  }

  /** Deletes old tombstones, history and jobs. */
  async #dropExpiredRows(environments: Cutoffs, now: number): Promise<boolean> {
    const { db } = this.#deps;
    const scopes = sqlList(environments.map(([scope]) => scope));
    const more: boolean[] = [];
    for (const { resolutionMs, keptMs } of HISTORY) {
      const old = sql`scope in ${scopes} and resolution_ms = ${resolutionMs} and at < ${now - keptMs}`;
      more.push(await deleteSome(db, runHistory, old));
    }
    // A crash while a job is made or cancelled leaves some of its runs behind.
    const abandoned = sql`select id from jobs where status = 'cancelled' and created_at < ${now - HOUR_MS}`;
    if (await deleteSome(db, jobRuns, sql`job_id in (${abandoned})`)) more.push(true);
    else
      more.push(
        await deleteSome(db, jobs, sql`status in ('completed', 'cancelled') and created_at < ${now - JOB_KEPT_MS}`),
      );
    more.push(await this.#dropTombstones(environments.map(([scope]) => [scope, now - TOMBSTONE_MS])));
    return more.includes(true);
  }

  async #dropTombstones(cutoffs: Cutoffs): Promise<boolean> {
    const { db } = this.#deps;
    const rows = await db.all<[number]>(
      sql`select r.seq ${dueRuns(cutoffs, sql`('deleted')`)} limit ${TOMBSTONES_PER_DELETE}`,
    );
    if (rows.length === 0) return false;
    const chosen = sql`r.seq in ${sqlList(rows.flat())} and r.status = 'deleted'`;
    await db.batch([
      db.run(sql`delete from run_marks where (scope, mark, created_at, seq) in (
        select r.scope, m.value, r.created_at, r.seq from runs r cross join json_each(r.marks) m where ${chosen})`),
      db.run(sql`delete from runs as r where ${chosen}`),
    ]);
    return rows.length === TOMBSTONES_PER_DELETE;
  }
}

function dueRuns(cutoffs: Cutoffs, statuses: SQL): SQL {
  return sql`from json_each(${JSON.stringify(cutoffs)}) c cross join runs r indexed by runs_by_sweep
    where r.scope = c.value->>0 and r.status in ${statuses} and r.sweep_at <= c.value->>1`;
}

/** Repeats `work` while it returns true, for up to `ROUND_MS`, yielding to the event loop in between. */
async function repeatWhileMore(work: () => Promise<boolean>): Promise<void> {
  const deadline = Date.now() + ROUND_MS;
  while ((await work()) && Date.now() < deadline) await nextTurn();
}
