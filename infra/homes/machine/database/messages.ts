import type { SqlRows, SqlStatement } from "@stepwell/control-plane";

/** A message to the database's thread. A list of statements is one transaction, and `null` closes the database. */
export type Query = SqlStatement | SqlStatement[] | null;

/** The answer to the oldest query that has had none. */
export type QueryAnswer = { results: SqlRows[] } | { error: { message: string; code: unknown } };
