export type SqlValue = string | number | null;

/** Parameters are positional (`?`), and a row is an array of its columns. Integers come back as numbers. */
export interface SqliteStatement {
  run(parameters: SqlValue[]): void;
  get(parameters: SqlValue[]): SqlValue[] | undefined;
  all(parameters: SqlValue[]): SqlValue[][];
}

/** One synchronous connection that nothing else writes to. When `COMMIT` returns, the transaction must be durable. */
export interface SqliteConnection {
  exec(sql: string): void;
  prepare(sql: string): SqliteStatement;
  close(): void;
}
