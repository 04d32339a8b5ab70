import type { IndexUpdate } from "@stepwell/orchestrator";
import type { RunFilter } from "@stepwell/sdk/api";
import type { Run, RunPage, Scope } from "@stepwell/sdk/wire";
import { type SQL, sql } from "drizzle-orm";
import type { SQLiteRaw } from "drizzle-orm/sqlite-core/query-builders/raw";
import { type Database, sqlList } from "../database/database.ts";
import { parseScopePath, scopePath } from "../database/scope.ts";
import { nextTurn, type Turns } from "../turns/turns.ts";
import type { Announcer } from "./announcer.ts";
import { type Cursor, formatCursor, matches, parseCursor, period, type Selection, select } from "./selection.ts";
import { type Owner, UpdateBatcher } from "./update-batcher.ts";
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
  turns: Turns;
  /** A query blocks no thread and costs a round trip, so pieces are larger. */
  remote?: boolean | undefined;
  onWritten?(updates: IndexUpdate[]): void;
}

/** The most rows that one call of `changes` scans, and the most that it returns. */
const CHANGES_SCANNED = 5_000;
const CHANGES_GIVEN = 100;

/** A piece of a list or of the changes ends with the run that takes its JSON past this many characters. */
export const PIECE_CHARACTERS = 256_000;

/** A libSQL server refuses to answer a query with more than 10 MB, and a character takes up to 3 bytes. */
const REMOTE_PIECE_CHARACTERS = 2_500_000;

/** The most runs whose length one query measures. */
const PIECE_ROWS = 200;

/** The most runs that one query counts, copies or passes over. */
export const SLICE_ROWS = 5_000;

interface PageRequest {
  limit: number;
  cursor?: string | undefined;
  offset?: number | undefined;
}

/** Consecutive runs of a page, each as JSON. The last piece has the page's `nextCursor`. */
export interface PagePiece {
  runs: string[];
  nextCursor?: string | null;
}

/** Every run of every environment, as its actor last reported it. A read first writes its environment's updates. */
export class RunIndex {
  readonly #db: Database;
  readonly #announcer: Announcer;
  readonly #turns: Turns;
  readonly #pieceCharacters: number;
  readonly #batcher: UpdateBatcher;

  constructor(db: Database, { announcer, turns, remote, onWritten }: IndexOptions) {
    this.#db = db;
    this.#announcer = announcer;
    this.#turns = turns;
    this.#pieceCharacters = remote ? REMOTE_PIECE_CHARACTERS : PIECE_CHARACTERS;
    this.#batcher = new UpdateBatcher(async (rows, updates) => {
      const positions = await writeRows(db, rows, Date.now());
      await Promise.all([...positions].map(([scope, position]) => announcer.announce(parseScopePath(scope), position)));
      onWritten?.(updates);
    });
  }

  write(update: IndexUpdate): Promise<void> {
    return update.damaged ? this.#deleteDamaged(update) : this.#batcher.write(update);
  }

  /** Writes the pending updates of a tenant or an environment, or with no owner all of them. */
  flush(owner?: Owner): Promise<void> {
    return this.#batcher.flush(owner);
  }

  /** Runs a bounded query in its tenant's turn. */
  query<Row>({ tenant }: Owner, query: SQL): Promise<Row[]> {
    return this.#turns.take(tenant, () => this.#db.all<Row>(query));
  }

  async select(scope: Scope, filter: RunFilter, cursor?: string): Promise<Selection> {
    const after = cursor === undefined ? undefined : parseCursor(cursor);
    await this.flush(scope);
    return this.#turns.take(scope.tenant, () => select(this.#db, scope, filter, after));
  }

  /** Cuts a selection into sources of up to `SLICE_ROWS` runs, newest first, with a turn of the event loop between. */
  async *slices(scope: Scope, selection: Selection): AsyncGenerator<SQL, void> {
    for (let after: Cursor | undefined; ; await nextTurn()) {
      const through = await this.#endOfSlice(scope, selection, after);
      yield selection.between(after, through);
      if (!through) return;
      after = through;
    }
  }

  /**
   * A page of runs, newest first, in pieces with a turn of the event loop between. Each piece is one query that goes on
   * from the last run of the piece before. So whatever changes meanwhile, each run matches the filter as it is shown,
   * none is repeated or passed over, and only the last page is short.
   */
  async *pieces(scope: Scope, filter: RunFilter, page: PageRequest): AsyncGenerator<PagePiece, void> {
    const selection = await this.select(scope, filter, page.cursor);
    let { limit: left, offset = 0 } = page;
    let after: Cursor | undefined;
    for (; offset >= SLICE_ROWS; offset -= SLICE_ROWS) {
      after = await this.#endOfSlice(scope, selection, after);
      if (!after) return yield { runs: [], nextCursor: null };
      await nextTurn();
    }
    for (let expected = PIECE_ROWS; ; offset = 0) {
      const wanted = Math.min(left, expected);
      // One more row than is wanted shows whether any follow.
      const chosen = sql`select r.seq ${selection.between(after)} order by ${selection.newestFirst}
        limit ${wanted + 1} offset ${offset}`;
      const rows = await this.query<[number, number, string | null]>(
        scope,
        this.#piece(sql`created_at, seq`, chosen, sql`created_at desc, seq desc`),
      );
      rows.sort(([createdA, seqA], [createdB, seqB]) => createdB - createdA || seqB - seqA);
      const runs: string[] = [];
      for (const [createdAt, seq, run] of rows.slice(0, wanted)) {
        if (run === null) break;
        runs.push(run);
        after = { createdAt, seq };
      }
      left -= runs.length;
      if (!after || runs.length === rows.length) return yield { runs, nextCursor: null };
      if (left === 0) return yield { runs, nextCursor: formatCursor(after) };
      yield { runs };
      expected = Math.min(Math.ceil(runs.length * 1.25), PIECE_ROWS);
      await nextTurn();
    }
  }

  /** A whole page, parsed. A cursor keeps its place however many runs arrive. */
  async list(scope: Scope, filter: RunFilter, request: PageRequest): Promise<RunPage> {
    const page: RunPage = { runs: [], nextCursor: null };
    for await (const { runs, nextCursor = null } of this.pieces(scope, filter, request)) {
      for (const run of runs) page.runs.push(JSON.parse(run));
      page.nextCursor = nextCursor;
    }
    return page;
  }

  /** The position of the environment's latest change; 0 before the first. */
  async position(scope: Scope): Promise<number> {
    await this.flush(scope);
    const [row] = await this.#positionQuery(scope);
    return row?.[0] ?? 0;
  }

  /** A piece of the matching runs whose latest change came after a position, oldest change first. */
  async changes(scope: Scope, filter: RunFilter, after: number): Promise<ChangePage> {
    const status = filter.status
      ? sql`iif(r.status = 'deleted', r.run->>'status', r.status) in ${sqlList(filter.status)}`
      : sql`true`;
    const chosen = sql`select r.seq from runs r indexed by runs_by_position
      where scope = ${scopePath(scope)} and position > ${after} and position <= ${after + CHANGES_SCANNED}
        and ${period(sql`r`, filter)} and ${matches(filter)} and ${status}
      order by position limit ${CHANGES_GIVEN}`;
    const piece = this.#piece(sql`position, changed_at, revision, status`, chosen, sql`position`);
    const [[current], rows] = await this.#turns.take(scope.tenant, () =>
      this.#db.batch([
        this.#positionQuery(scope),
        this.#db.all<[number, number, number, string, string | null]>(piece),
      ]),
    );
    rows.sort(([a], [b]) => a - b);
    const changes = rows.flatMap(([position, at, revision, status, run]): Change | [] =>
      run === null ? [] : { position, at, revision, deleted: status === "deleted", run: JSON.parse(run) },
    );
    const latest = current?.[0] ?? 0;
    const cut = rows.length === CHANGES_GIVEN || changes.length < rows.length;
    const position = (cut ? changes.at(-1)?.position : undefined) ?? Math.min(latest, after + CHANGES_SCANNED);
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
    await this.flush(update.scope);
    const [row] = await this.#db.all<[string]>(
      sql`select run from runs where scope = ${scopePath(update.scope)} and id = ${update.run.id}`,
    );
    if (row) await this.#batcher.write({ ...update, run: JSON.parse(row[0]) });
  }

  /** Selects columns of the chosen rows, and then each run's JSON, which is null once the piece is full. */
  #piece(columns: SQL, chosen: SQL, order: SQL): SQL {
    return sql`select ${columns},
        iif(filled < ${this.#pieceCharacters}, (select run from runs where seq = chosen_seq), null)
      from (select ${columns}, seq as chosen_seq, sum(size) over (order by ${order}) - size as filled
        from (select ${columns}, seq, length(run) as size from runs where seq in (${chosen}) limit -1 offset 0))`;
  }

  /** The last of the `SLICE_ROWS` runs that follow `after`, if that many do. */
  async #endOfSlice(scope: Scope, { between, newestFirst }: Selection, after?: Cursor): Promise<Cursor | undefined> {
    const [row] = await this.query<[number, number]>(
      scope,
      sql`select r.created_at, r.seq ${between(after)} order by ${newestFirst} limit 1 offset ${SLICE_ROWS - 1}`,
    );
    return row && { createdAt: row[0], seq: row[1] };
  }

  #positionQuery(scope: Scope): SQLiteRaw<Array<[number]>> {
    return this.#db.all<[number]>(sql`select position from run_positions where scope = ${scopePath(scope)}`);
  }
}
