export { systemClock } from "../system-clock.ts";
export type { SqliteConnection, SqliteStatement, SqlValue } from "./connection.ts";
export { createSqliteHost, type SqliteHost, type SqliteHostOptions } from "./host.ts";
export { STORAGE_FORMAT } from "./tables.ts";
