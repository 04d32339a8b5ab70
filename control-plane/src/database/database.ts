import { Refusal } from "@stepwell/sdk/wire";
import { type SQL, sql } from "drizzle-orm";
import { drizzle, type SqliteRemoteDatabase } from "drizzle-orm/sqlite-proxy";

export type SqlValue = null | number | string;

export interface SqlStatement {
  sql: string;
  args: SqlValue[];
}

/** A statement's rows, each as its values in column order. */
export type SqlRows = unknown[][];

/** All that the control plane needs of SQLite, wherever it runs. */
export interface SqlDriver {
  execute(statement: SqlStatement): Promise<SqlRows>;
  /** One transaction. */
  batch(statements: SqlStatement[]): Promise<SqlRows[]>;
}

/**
 * The same drizzle driver in every home, so that a query cannot work in one and fail in another. Raw `sql` queries
 * give rows as arrays, and a write tells what it changed only through `returning`.
 */
export type Database = Omit<SqliteRemoteDatabase, "transaction">;

/** The most parameters that one statement can bind in every home's SQLite. */
export const MAX_PARAMETERS = 100;

/** Wraps any failure of the driver. The `cause` goes only to the operator's log. */
export class DatabaseUnavailable extends Refusal {
  constructor(cause: unknown) {
    super("unavailable", "The database is unavailable. Runs are safe; try again shortly.", 1_000);
    this.cause = cause;
  }
}

export function createDatabase(driver: SqlDriver): Database {
  return drizzle(
    async (sql, args, method) => shape(method, await driver.execute(bounded(sql, args)).catch(unavailable)),
    async (queries) => {
      const results = await driver.batch(queries.map(({ sql, params }) => bounded(sql, params))).catch(unavailable);
      return queries.map(({ method }, index) => shape(method, results[index] ?? []));
    },
  );
}

function bounded(sql: string, args: SqlValue[]): SqlStatement {
  if (args.length > MAX_PARAMETERS) throw new RangeError(`A statement binds ${args.length} parameters: ${sql}`);
  return { sql, args };
}

function shape(method: string, rows: SqlRows): { rows: unknown[] } {
  // For `get`, drizzle wants the first row or `undefined`, though its type does not say so.
  return { rows: method === "get" ? (rows[0] as unknown[]) : rows };
}

function unavailable(cause: unknown): never {
  throw new DatabaseUnavailable(cause);
}

/** A list of any length as one bound parameter, for SQL's `in`. */
export function sqlList(values: ReadonlyArray<string | number>): SQL {
  return sql`(select value from json_each(${JSON.stringify(values)}))`;
}
