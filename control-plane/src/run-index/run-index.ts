import type { IndexUpdate } from "@stepwell/orchestrator";
import type { RunFilter } from "@stepwell/sdk/api";
import type { Run, RunPage, Scope } from "@stepwell/sdk/wire";
import { sql } from "drizzle-orm";
import type { SQLiteRaw } from "drizzle-orm/sqlite-core/query-builders/raw";
import { type Database, sqlList } from "../database/database.ts";
import { parseScopePath, scopePath } from "../database/scope.ts";
import { pageOf } from "../http/pagination.ts";
import type { Announcer } from "./announcer.ts";
import { formatCursor, matches, parseCursor, period, type Selection, select } from "./selection.ts";
import { UpdateBatcher } from "./update-batcher.ts";
import { writeRows } from "./write-rows.ts";

export interface Change {
  position: number;
  /** When the index recorded the change. */
  at: number;
  revision: number;
  deleted: boolean;
  run: Run;
}

export interface ChangePage {
  changes: Change[];
  /** What to pass as `after` next. */
  position: number;
  /** The index is already past `position`. */
  more: boolean;
}

interface IndexOptions {
  announcer: Announcer;
  onWritten?(updates: IndexUpdate[]): void;
}

/** The most rows that one call of `changes` scans, and the most that it returns. */
const CHANGES_SCANNED = 5_000;
const CHANGES_GIVEN = 100;

/** A libSQL server refuses to answer a query with more than 10 MB, and a character takes up to 3 bytes. */
const ANSWER_CHARACTERS = 3_000_000;

/** A row of a page of runs: the run's JSON, or only its length if that exceeds its share of `ANSWER_CHARACTERS`. */
type ListedRow = [createdAt: number, seq: number, run: string | number];

/** Every run of every environment, as its actor last reported it. Reads first flush pending updates. */
export class RunIndex {
  readonly #db: Database;
  readonly #announcer: Announcer;
  readonly #batcher: UpdateBatcher;

  constructor(db: Database, { announcer, onWritten }: IndexOptions) {
    this.#db = db;
    this.#announcer = announcer;
    this.#batcher = new UpdateBatcher(async (rows, updates) => {
      const positions = await writeRows(db, rows, Date.now());
      await Promise.all([...positions].map(([scope, position]) => announcer.announce(parseScopePath(scope), position)));
      onWritten?.(updates);
    });
  }

  write(update: IndexUpdate): Promise<void> {
    return update.damaged ? this.#deleteDamaged(update) : this.#batcher.write(update);
  }

  flush(): Promise<void> {
    return this.#batcher.flush();
  }

  async select(scope: Scope, filter: RunFilter, cursor?: string): Promise<Selection> {
    const after = cursor === undefined ? undefined : parseCursor(cursor);
    await this.flush();
    return select(this.#db, scope, filter, after);
  }

  /** Newest first. A cursor keeps its place however many runs arrive. */
  async list(
    scope: Scope,
    filter: RunFilter,
    { limit, cursor, offset = 0 }: { limit: number; cursor?: string | undefined; offset?: number | undefined },
  ): Promise<RunPage> {
    const { source, newestFirst } = await this.select(scope, filter, cursor);
    const share = Math.floor(ANSWER_CHARACTERS / (limit + 1));
    const rows =
      await this.#db.all<ListedRow>(sql`select created_at, seq, iif(length(run) > ${share}, length(run), run) from runs
      where seq in (select r.seq ${source} order by ${newestFirst} limit ${limit + 1} offset ${offset})`);
    rows.sort(([createdA, seqA], [createdB, seqB]) => createdB - createdA || seqB - seqA);
    const { items, nextCursor } = pageOf(rows, limit, ([createdAt, seq]) => formatCursor({ createdAt, seq }));
    return { runs: await this.#runsOf(items), nextCursor };
  }

  /** The position of the environment's latest change; 0 before the first. */
  async position(scope: Scope): Promise<number> {
    await this.flush();
    const [row] = await this.#positionQuery(scope);
    return row?.[0] ?? 0;
  }

  /** The matching runs whose latest change came after a position, oldest change first. */
  async changes(scope: Scope, filter: RunFilter, after: number): Promise<ChangePage> {
    const status = filter.status
      ? sql`iif(r.status = 'deleted', r.run->>'status', r.status) in ${sqlList(filter.status)}`
      : sql`true`;
    const [[current], rows] = await this.#db.batch([
      this.#positionQuery(scope),
      this.#db.all<[number, number, number, string, string]>(sql`select position, changed_at, revision, status, run
        from runs r indexed by runs_by_position
        where scope = ${scopePath(scope)} and position > ${after} and position <= ${after + CHANGES_SCANNED}
          and ${period(sql`r`, filter)} and ${matches(filter)} and ${status}
        order by position limit ${CHANGES_GIVEN}`),
    ]);
    const latest = current?.[0] ?? 0;
    const position = rows[CHANGES_GIVEN - 1]?.[0] ?? Math.min(latest, after + CHANGES_SCANNED);
    const changes = rows.map(
      ([position, at, revision, status, run]): Change => ({
        position,
        at,
        revision,
        deleted: status === "deleted",
        run: JSON.parse(run),
      }),
    );
    return { changes, position, more: position < latest };
  }

  /** Resolves once the index is past `after`, or `signal` has aborted. It may resolve early. */
  awaitChange(scope: Scope, after: number, signal: AbortSignal): Promise<void> {
    return this.#announcer.wait(scope, after, signal);
  }

  /** Whether any run that is kept is on this version. */
  async usesVersion(scope: Scope, version: string): Promise<boolean> {
    const { source } = await this.select(scope, { version });
    return (await this.#db.all(sql`select 1 ${source} limit 1`)).length > 0;
  }

  /** Drops the in-memory position of a purged environment, as a new environment may reuse its name. */
  forget(scope: Scope): void {
    this.#announcer.forget(scope);
  }

  /** A damaged run's tombstone is made from its indexed row, so that counts and filtered live lists match it. */
  async #deleteDamaged(update: IndexUpdate): Promise<void> {
    await this.flush();
    const [row] = await this.#db.all<[string]>(
      sql`select run from runs where scope = ${scopePath(update.scope)} and id = ${update.run.id}`,
    );
    if (row) await this.#batcher.write({ ...update, run: JSON.parse(row[0]) });
  }

  /** Fetches the runs that were too long to come with their page. One that has been deleted since is left out. */
  async #runsOf(rows: ListedRow[]): Promise<Run[]> {
    const groups: number[][] = [];
    let room = 0;
    for (const [, seq, length] of rows) {
      if (typeof length === "string") continue;
      if (length > room) {
        groups.push([]);
        room = ANSWER_CHARACTERS;
      }
      groups.at(-1)?.push(seq);
      room -= length;
    }
    const long = new Map<number, Run>();
    for (const group of groups) {
      const query = sql`select seq, run from runs where seq in ${sqlList(group)} and status != 'deleted'`;
      for (const [seq, run] of await this.#db.all<[number, string]>(query)) long.set(seq, JSON.parse(run));
    }
    return rows.flatMap(([, seq, run]): Run | [] =>
      typeof run === "string" ? JSON.parse(run) : (long.get(seq) ?? []),
    );
  }

  #positionQuery(scope: Scope): SQLiteRaw<Array<[number]>> {
    return this.#db.all<[number]>(sql`select position from run_positions where scope = ${scopePath(scope)}`);
  }
}
