import type { Run, Scope } from "@stepwell/sdk/wire";
import { type SQL, sql } from "drizzle-orm";
import type { Core } from "../core.ts";
import { pathOf, scopeOf } from "../database/scoped.ts";
import { causeOf, ifNotFound } from "../http/errors.ts";
import { listOf } from "../run-index/keys.ts";
import type { RunIndex } from "../run-index/run-index.ts";
import { DAY_MS, nextPoke } from "../run-index/write.ts";
import { HISTORY } from "../stats/series.ts";
import { liveEnvironments } from "../tenants/environments.ts";

/** How many actors are called at once, and how many rows one statement deletes. */
const WIDTH = 100;
const ROWS_AT_ONCE = 2_000;

/** Each kind of work stops after this long, and goes on in the next round. */
const ROUND_MS = 5_000;

/** A tombstone outranks late updates, and tells a live list that resumes of the deletion. */
const TOMBSTONE_MS = DAY_MS;
const JOB_KEPT_MS = 30 * DAY_MS;

/** How long an actor's last update may still be on its way after its run was deleted. */
const SETTLE_MS = 1_000;

const ENDED = sql.raw("('completed', 'failed', 'cancelled')");
const UNFINISHED = sql.raw("('queued', 'running', 'waiting', 'stopping')");

interface Due {
  seq: number;
  scope: Scope;
  revision: number;
  run: Run;
}

/** For each environment, the time before which something is due. */
type Cutoffs = Array<[scope: string, time: number]>;

/** The index's periodic work: retention, the sweep for lost wake-ups, and clearing out a deleted environment. */
export class Upkeep {
  readonly #core: Pick<Core, "db" | "engine" | "log">;
  readonly #index: RunIndex;

  constructor(core: Pick<Core, "db" | "engine" | "log">, index: RunIndex) {
    this.#core = core;
    this.#index = index;
  }

  async maintain(now = Date.now()): Promise<void> {
    const environments = await liveEnvironments(this.#core.db);
    // A backlog in one environment must not always come first.
    environments.push(...environments.splice(0, Math.floor(Math.random() * environments.length)));
    const cutoffs = (timeOf: (retentionMs: number) => number): Cutoffs =>
      environments.map(({ scope, retentionMs }) => [pathOf(scope), timeOf(retentionMs)]);
    const expiries = cutoffs((retentionMs) => now - retentionMs);
    const present = cutoffs(() => now);
    await this.#index.flush();
    await repeat(async () => this.#poke(await this.#due(present, UNFINISHED), now));
    await repeat(async () => this.#delete(await this.#due(expiries, ENDED), false));
    await repeat(() => this.#forget(present, now));
  }

  /** True once nothing of the environment is left. */
  async purge(scope: Scope): Promise<boolean> {
    const { db } = this.#core;
    const key = pathOf(scope);
    const everything: Cutoffs = [[key, Number.MAX_SAFE_INTEGER]];
    await db.batch([
      db.run(sql`delete from job_runs where job_id in (select id from jobs where scope = ${key})`),
      db.run(sql`delete from jobs where scope = ${key}`),
    ]);
    await this.#index.flush();
    // Unfinished runs go first, as they may yet start others.
    for (const statuses of [UNFINISHED, ENDED]) {
      await repeat(async () => this.#delete(await this.#due(everything, statuses), true));
    }
    await repeat(() => this.#dropTombstones([[key, Date.now() - SETTLE_MS]]));
    const left = await db.all(sql`select 1 from runs where scope = ${key} limit 1`);
    if (left.length > 0) return false;
    const clear = (table: string): SQL => sql`delete from ${sql.raw(table)} where scope = ${key}`;
    await db.batch([
      db.run(clear("run_counts")),
      db.run(clear("run_history")),
      db.run(clear("run_positions")),
      db.run(clear("usage")),
    ]);
    this.#index.forget(scope);
    return true;
  }

  async #due(cutoffs: Cutoffs, statuses: SQL): Promise<Due[]> {
    const rows = await this.#core.db.all<[number, string, number, string]>(
      sql`select r.seq, r.scope, r.revision, r.run ${dueRuns(cutoffs, statuses)} limit ${WIDTH}`,
    );
    return rows.map(([seq, scope, revision, run]) => ({ seq, scope: scopeOf(scope), revision, run: JSON.parse(run) }));
  }

  async #poke(due: Due[], now: number): Promise<boolean> {
    if (due.length === 0) return false;
    // Put off first, so that a run whose actor fails cannot stand in the way of the others.
    const next = JSON.stringify(due.map(({ seq, revision, run }) => [seq, revision, nextPoke(run, now)]));
    await this.#core.db.run(sql`update runs set sweep_at = n.value->>2 from json_each(${next}) n
      where runs.seq = n.value->>0 and runs.revision = n.value->>1`);
    return this.#each(due, async (row) => {
      if (!(await this.#core.engine.poke({ scope: row.scope, runId: row.run.id }))) await this.#bury(row);
    });
  }

  #delete(due: Due[], force: boolean): Promise<boolean> {
    return this.#each(due, async (row) => {
      await this.#core.engine.delete({ scope: row.scope, runId: row.run.id }, { force }).catch(ifNotFound);
      await this.#bury(row);
    });
  }

  /** Marks a run that is known to be gone, without waiting to hear so from its actor. */
  #bury({ scope, revision, run }: Due): Promise<void> {
    const usage = { steps: 0, computeMs: 0, storedBytes: 0 };
    // Half a revision outranks the row, and yields to whatever the actor says next.
    return this.#index.write({ scope, revision: revision + 0.5, run, deleted: true, usage });
  }

  /** Whether there may be more to do, and it is worth going on. */
  async #each(due: Due[], act: (row: Due) => Promise<void>): Promise<boolean> {
    const failures = (await Promise.allSettled(due.map(act))).filter((result) => result.status === "rejected");
    const [first] = failures;
    if (first)
      this.#core.log("warn", "Upkeep left some runs for later.", {
        runs: failures.length,
        error: causeOf(first.reason),
      });
    return due.length === WIDTH && failures.length < WIDTH;
  }

  /** Deletes old tombstones, history and jobs. It reads first, as even a write that changes nothing takes the lock. */
  async #forget(environments: Cutoffs, now: number): Promise<boolean> {
    const { db } = this.#core;
    const scopes = listOf(environments.map(([scope]) => scope));
    const stale = [
      ...HISTORY.map(
        ({ resolutionMs, keptMs }) =>
          [
            "run_history",
            sql`scope in ${scopes} and resolution_ms = ${resolutionMs} and at < ${now - keptMs}`,
          ] as const,
      ),
      ["jobs", sql`status in ('completed', 'cancelled') and created_at < ${now - JOB_KEPT_MS}`] as const,
    ];
    for (const [table, condition] of stale) {
      const rows = sql`select rowid from ${sql.raw(table)} where ${condition} limit ${ROWS_AT_ONCE}`;
      const found = await db.all(sql`select 1 from (${rows}) limit 1`);
      if (found.length > 0) await db.run(sql`delete from ${sql.raw(table)} where rowid in (${rows})`);
    }
    return this.#dropTombstones(environments.map(([scope]) => [scope, now - TOMBSTONE_MS]));
  }

  async #dropTombstones(cutoffs: Cutoffs): Promise<boolean> {
    const { db } = this.#core;
    const rows = await db.all<[number]>(sql`select r.seq ${dueRuns(cutoffs, sql`('deleted')`)} limit ${ROWS_AT_ONCE}`);
    if (rows.length === 0) return false;
    const chosen = sql`r.seq in ${listOf(rows.flat())} and r.status = 'deleted'`;
    await db.batch([
      db.run(sql`delete from run_marks where (scope, mark, created_at, seq) in (
        select r.scope, m.value, r.created_at, r.seq from runs r cross join json_each(r.marks) m where ${chosen})`),
      db.run(sql`delete from runs as r where ${chosen}`),
    ]);
    return rows.length === ROWS_AT_ONCE;
  }
}

function dueRuns(cutoffs: Cutoffs, statuses: SQL): SQL {
  return sql`from json_each(${JSON.stringify(cutoffs)}) c cross join runs r indexed by runs_by_sweep
    where r.scope = c.value->>0 and r.status in ${statuses} and r.sweep_at <= c.value->>1`;
}

/** Repeats a piece of work while it says there is more, letting other work have the thread in between. */
async function repeat(work: () => Promise<boolean>): Promise<void> {
  const deadline = Date.now() + ROUND_MS;
  while ((await work()) && Date.now() < deadline) await new Promise((resolve) => setTimeout(resolve));
}
