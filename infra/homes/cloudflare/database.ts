import { type Client, createClient } from "@libsql/client/web";
import { libsqlDriver, migrate, type SqlDriver } from "@stepwell/control-plane";
import type { Settings } from "./env.ts";

/** A statement that takes longer fails, so that a database that hangs gives 503 as one that is down does. */
const TIMEOUT_MS = 20_000;

type Address = Pick<Settings, "LIBSQL_URL" | "LIBSQL_AUTH_TOKEN">;

/** The Worker never migrates: a deploy does, before the new code goes live. */
export function migrateDatabase(address: Address): Promise<void> {
  return migrate(remoteDatabase(address));
}

/** libSQL over HTTP. Each call is one request. */
export function remoteDatabase({ LIBSQL_URL: url, LIBSQL_AUTH_TOKEN: authToken }: Address): SqlDriver {
  // A client runs 20 calls at once, and a request that ends with a query in flight never frees its place. So each call
  // gets a client of its own, which costs no connection.
  async function using<T>(work: (driver: SqlDriver) => Promise<T>): Promise<T> {
    const abort = new AbortController();
    const timer = setTimeout(() => abort.abort(), TIMEOUT_MS);
    const send = (request: Request): Promise<Response> => fetch(request, { signal: abort.signal });
    let client: Client | undefined;
    try {
      client = createClient({ url, authToken, fetch: send });
      return await work(libsqlDriver(client));
    } finally {
      clearTimeout(timer);
      client?.close();
    }
  }
  return {
    execute: (statement) => using((driver) => driver.execute(statement)),
    batch: (statements) => using((driver) => driver.batch(statements)),
  };
}
