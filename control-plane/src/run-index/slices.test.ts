import { expect, test, vi } from "vitest";
import { startControlPlane, stopClock } from "../control-plane.fixture.ts";
import type { SqlStatement } from "../database/database.ts";
import { ROWS_PER_DELETE } from "../database/delete-rows.ts";
import { SLICE_ROWS } from "./run-index.ts";
import { HOUR_MS } from "./write-rows.ts";

const RUNS = 2 * SLICE_ROWS + 500;

/** A tenant with the runs `r1` to `r<RUNS>`, oldest first and seven to a millisecond, of which every third failed. */
async function setUp() {
  const { tenant, options, client, sibling, engine } = await startControlPlane();
  const { key } = await tenant();
  await client.execute(`with recursive n(i) as (select 1 union all select i + 1 from n where i < ${RUNS})
    insert into runs select i, 'acme/production', 'r' || i, 1, i, 0, 'order', 'v1', iif(i % 3, 'completed', 'failed'),
      1 + i / 7, 0, 9e15, null, null, 0, 0, 0, '[]', json_object('id', 'r' || i) from n`);
  // The jobs stay at their first batch.
  Object.assign(engine, { delete: () => new Promise(() => {}) });
  const numberOf = async (sql: string) => (await client.execute(sql)).rows[0][0] as number;
  /** How many rows each statement changed. */
  const changed: number[] = [];
  const before = vi.fn((_statement: SqlStatement) => {});
  async function execute(statement: SqlStatement) {
    before(statement);
    const rows = await options.sql.execute(statement);
    if (/^(insert|delete)/.test(statement.sql)) changed.push(await numberOf("select changes()"));
    return rows;
  }
  const { call, controlPlane } = sibling({ sql: { ...options.sql, execute } });
  const api = (request: string, body?: unknown) => call(key, request, body);
  return { api, controlPlane, client, numberOf, changed, before };
}

test("an offset and a count that span several slices are exact", async () => {
  const { api } = await setUp();
  for (const offset of [SLICE_ROWS - 1, SLICE_ROWS, 2 * SLICE_ROWS + 3]) {
    const { runs } = (await api(`GET /api/runs?limit=2&offset=${offset}`)).body;
    expect(runs).toEqual([{ id: `r${RUNS - offset}` }, { id: `r${RUNS - offset - 1}` }]);
  }
  expect((await api(`GET /api/runs?offset=${3 * SLICE_ROWS}`)).body).toEqual({ runs: [], nextCursor: null });
  expect((await api("GET /api/stats/counts?since=1")).body).toMatchObject({
    counts: { failed: RUNS / 3, completed: (2 * RUNS) / 3 },
    total: RUNS,
    capped: false,
  });
});

test("a large job is stored a slice at a time, with each run once and in order", async () => {
  const { api, client, changed } = await setUp();
  const { body } = await api("POST /api/jobs", { action: "delete", filter: {} });
  expect(body).toMatchObject({ status: "running", total: RUNS, sample: expect.arrayContaining([`r${RUNS}`]) });
  expect(Math.max(...changed)).toBe(SLICE_ROWS);
  const { rows } = await client.execute("select run_id from job_runs order by seq");
  expect(rows.map((row) => row[0])).toEqual(Array.from({ length: RUNS }, (_, n) => `r${n + 1}`));
});

test("a job that was only half stored is never shown or started, and is cleared away in pieces", async () => {
  const advance = stopClock();
  const { api, controlPlane, numberOf, changed, before } = await setUp();
  let slices = 0;
  before.mockImplementation(({ sql }) => {
    if (sql.startsWith("insert into job_runs") && ++slices === 3) throw new Error("connection refused");
  });
  expect((await api("POST /api/jobs", { action: "delete", filter: {} })).status).toBe(503);
  expect((await api("GET /api/jobs")).body.jobs).toEqual([]);
  expect(await numberOf("select count(*) from job_runs")).toBeGreaterThan(SLICE_ROWS);
  changed.length = 0;
  advance(HOUR_MS + 1);
  await controlPlane.maintain();
  expect(await numberOf("select count(*) from job_runs")).toBe(0);
  expect(await numberOf("select count(*) from jobs where status = 'running'")).toBe(0);
  expect(Math.max(...changed)).toBe(ROWS_PER_DELETE);
});
