export { systemClock } from "../system-clock.ts";
export type { SqlDriver, SqlStatement, SqlValue } from "./driver.ts";
export { createSqliteHost, type SqliteHost, type SqliteHostOptions } from "./host.ts";
