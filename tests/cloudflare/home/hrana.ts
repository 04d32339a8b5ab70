import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { createClient } from "@libsql/client/web";
import Database from "libsql";

export const HRANA_TOKEN = "a-token-for-the-test-database";

/** The default of a libSQL server's `--max-response-size`. */
export const MAX_ANSWER_BYTES = 10_000_000;

/**
 * The part of Hrana 2 over HTTP that `@libsql/client/web` uses for `execute` and `batch`, before a real libSQL file.
 * A pipeline that leaves its stream open is refused, so an interactive transaction cannot pass unnoticed.
 */
export async function startHrana(file: string) {
  const database = new Database(file);
  database.exec("pragma journal_mode = wal; pragma synchronous = normal");
  const state = { down: false, indexWrites: 0 };

  function execute({ sql, sql_id, args = [] }: any, stored: Map<number, string>) {
    const text: string = sql ?? stored.get(sql_id);
    if (text.includes("insert into run_positions")) state.indexWrites++;
    const statement = database.prepare(text).safeIntegers(true);
    const cols = statement.columns().map(({ name }) => ({ name }));
    if (cols.length === 0) return { cols, rows: [], affected_row_count: statement.run(args.map(decode)).changes };
    const rows = statement.raw(true).all(args.map(decode)) as unknown[][];
    const result = { cols, rows: rows.map((row) => row.map(encode)), affected_row_count: 0 };
    if (Buffer.byteLength(JSON.stringify(result)) <= MAX_ANSWER_BYTES) return result;
    throw Object.assign(new Error("Response is too large"), { code: "RESPONSE_TOO_LARGE" });
  }

  function batch(steps: any[], stored: Map<number, string>) {
    const results: unknown[] = steps.map(() => null);
    const errors: unknown[] = steps.map(() => null);
    const holds = ({ type, step, cond, conds }: any): boolean =>
      ({
        ok: () => results[step] !== null,
        error: () => errors[step] !== null,
        not: () => !holds(cond),
        and: () => conds.every(holds),
        or: () => conds.some(holds),
      })[type as "ok"]();
    for (const [index, { condition, stmt }] of steps.entries()) {
      try {
        if (!condition || holds(condition)) results[index] = execute(stmt, stored);
      } catch (error) {
        errors[index] = errorOf(error);
      }
    }
    return { step_results: results, step_errors: errors };
  }

  function pipeline(requests: any[]) {
    const stored = new Map<number, string>();
    return requests.map(({ type, ...request }) => {
      try {
        if (type === "store_sql") stored.set(request.sql_id, request.sql);
        if (type === "execute") return { type: "ok", response: { type, result: execute(request.stmt, stored) } };
        if (type === "batch") return { type: "ok", response: { type, result: batch(request.batch.steps, stored) } };
        return { type: "ok", response: { type } };
      } catch (error) {
        return { type: "error", error: errorOf(error) };
      }
    });
  }

  const server = createServer({ keepAliveTimeout: 0 }, async (request, response) => {
    const body: any = await json(request).catch(() => undefined);
    if (state.down) return void response.writeHead(503).end();
    if (request.headers.authorization !== `Bearer ${HRANA_TOKEN}`) return void response.writeHead(401).end();
    if (request.url !== "/v2/pipeline" || body?.requests.at(-1).type !== "close")
      return void response.writeHead(400).end();
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify({ baton: null, base_url: null, results: pipeline(body.requests) }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    state,
    database,
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}

/** Empties a real server's database, for a new test server. */
export async function dropTables(url: string, authToken: string): Promise<void> {
  const client = createClient({ url, authToken });
  const { rows } = await client.execute(
    "select name from sqlite_schema where type = 'table' and name not glob 'sqlite_*'",
  );
  await client.migrate(rows.map(({ name }) => `drop table "${name}"`));
}

function decode({ type, value, base64 }: any) {
  if (type === "blob") return Buffer.from(base64, "base64");
  return type === "integer" ? BigInt(value) : (value ?? null);
}

function encode(value: unknown) {
  if (value === null) return { type: "null" };
  if (typeof value === "bigint") return { type: "integer", value: String(value) };
  if (typeof value === "number") return { type: "float", value };
  if (typeof value === "string") return { type: "text", value };
  return { type: "blob", base64: Buffer.from(value as Uint8Array).toString("base64") };
}

function errorOf(error: any) {
  return { message: error.message, code: error.code };
}
