// The thread that owns the control plane's database, and is its only writer.
import { pathToFileURL } from "node:url";
import { parentPort, workerData } from "node:worker_threads";
import { createClient } from "@libsql/client/sqlite3";
import { libsqlDriver } from "@stepwell/control-plane/database/libsql";
import type { Query, QueryAnswer } from "./messages.ts";

const client = createClient({ url: pathToFileURL(workerData).href, concurrency: 1 });
await client.executeMultiple(`
  PRAGMA busy_timeout = 5000;
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = FULL;
  PRAGMA fullfsync = ON;
  PRAGMA journal_size_limit = 16777216;`);
const driver = libsqlDriver(client);

let last = Promise.resolve();
parentPort?.on("message", (query: Query) => {
  last = last.then(async () => {
    if (query) return parentPort?.postMessage(await answer(query));
    client.close();
    parentPort?.close();
  });
});

async function answer(query: NonNullable<Query>): Promise<QueryAnswer> {
  try {
    return { results: Array.isArray(query) ? await driver.batch(query) : [await driver.execute(query)] };
  } catch (error) {
    const { message = String(error), code }: { message?: string; code?: unknown } = Object(error);
    return { error: { message, code } };
  }
}
