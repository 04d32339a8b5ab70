import { expect, test } from "vitest";
import { startControlPlane } from "../control-plane.fixture.ts";
import { T0, update } from "../run-index/run-index.fixture.ts";
import { PIECE_CHARACTERS } from "../run-index/run-index.ts";

const VALUE = "é".repeat(15_000);

/** A tenant with 150 long running runs, of which `r149` is the newest. */
async function setUp() {
  const started = await startControlPlane();
  const { controlPlane } = started;
  const { key } = await started.tenant();
  const runOf = (n: number, fields = {}, rest = {}) =>
    update(`r${n}`, { status: "running", input: VALUE, createdAt: T0 + (n >> 3), ...fields }, rest);
  const updates = Array.from({ length: 150 }, (_, n) => runOf(n));
  await Promise.all(updates.map(controlPlane.index));
  async function open(query: string, credential = key) {
    const headers = { authorization: `Bearer ${credential}` };
    return controlPlane.fetch(new Request(`http://stepwell.test/api/runs?${query}`, { headers }));
  }
  return { ...started, key, open, runOf, newestFirst: updates.map(({ run }) => run).toReversed() };
}

test("a long page is the JSON of the whole page, in bounded pieces that are read only as they are taken", async () => {
  const { open, database, newestFirst } = await setUp();
  const reader = (await open("offset=7&limit=1000")).body.getReader();
  const pieces: string[] = [];
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    pieces.push(new TextDecoder().decode(next.value));
    const { queries } = database;
    await new Promise((resolve) => setTimeout(resolve, 5));
    expect(database.queries).toBe(queries);
  }
  expect(pieces.join("")).toBe(JSON.stringify({ runs: newestFirst.slice(7), nextCursor: null }));
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(PIECE_CHARACTERS + 16_000);
});

test.each([17, 18, 34, 50, 75, 150])("long pages of %i are full, and their cursors join them", async (limit) => {
  const { open, newestFirst } = await setUp();
  for (let from = 0, cursor = ""; from < 150; from += limit) {
    const { runs, nextCursor } = await (await open(`limit=${limit}${cursor}`)).json();
    expect(runs.map(({ id }) => id)).toEqual(newestFirst.slice(from, from + limit).map(({ id }) => id));
    expect(nextCursor === null).toBe(from + limit >= 150);
    cursor = `&cursor=${nextCursor}`;
  }
});

test("a page stays full and true to its filter while runs arrive, end and are deleted", async () => {
  const { open, controlPlane, runOf, newestFirst } = await setUp();
  const response = await open("status=running&limit=100");
  await Promise.all(
    [
      runOf(200),
      runOf(80, { status: "completed" }, { revision: 2 }),
      runOf(70, {}, { revision: 2, deleted: true }),
    ].map(controlPlane.index),
  );
  const { runs } = await response.json();
  expect(runs).toEqual(newestFirst.filter(({ id }) => id !== "r80" && id !== "r70").slice(0, 100));
});

test("a failure before the first byte is a status, and one after it breaks the body off and is logged", async () => {
  const { open, database, logs } = await setUp();
  const begun = await open("limit=1000");
  database.down = true;
  expect((await open("limit=1000")).status).toBe(503);
  await expect(begun.text()).rejects.toThrow(/broke off/);
  expect(logs.at(-1)).toMatchObject({
    message: "An answer broke off.",
    requestId: begun.headers.get("x-request-id"),
    error: expect.stringContaining("connection refused"),
  });
});

test("a key that is revoked while its page is read gets no further piece", async () => {
  const { open, call, key } = await setUp();
  const reading = (await call(key, "POST /api/keys", { role: "read" })).body;
  const begun = await open("limit=1000", reading.key);
  await call(key, `DELETE /api/keys/${reading.id}`);
  await expect(begun.text()).rejects.toThrow(/broke off/);
});
