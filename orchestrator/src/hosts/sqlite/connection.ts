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
  /**
   * Stands in for `COMMIT`, where the wait for the disk can leave the thread. It throws if the commit fails. If it returns
   * a promise, the transaction can be read at once and is durable when that resolves. `isLarge` says that its sync will
   * be long.
   */
  commit?(isLarge: boolean): Promise<void> | undefined;
  /** Does upkeep that a later commit would otherwise have to wait for. It never throws. */
  checkpoint?(): void;
  close(): void;
}
