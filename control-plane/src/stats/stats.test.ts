import { expect, test, vi } from "vitest";
import { inTenant } from "../database/scope.ts";
import { openIndex, scope, T0, update } from "../run-index/run-index.fixture.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../run-index/write-rows.ts";
import { groupFailures, queueDepths } from "./overview.ts";
import { ROWS_PER_TURN, readSeries } from "./series.ts";
import { storedBytes, usageByDay } from "./usage.ts";

test("a series has every interval, and percentiles within 5% of the true ones", async () => {
  const { index, put } = await openIndex();
  await put(
    ...Array.from({ length: 1_000 }, (_, n) => update(`r${n}`, { completedAt: T0 + 10 * (n + 1) })),
    update("late", { workflowId: "sync", status: "failed", createdAt: T0 + 2 * MINUTE_MS }),
  );
  const series = await readSeries(index, scope, { since: T0, until: T0 + 3 * MINUTE_MS }, T0);
  expect(series.points.map(({ created, completed, failed }) => [created, completed, failed])).toEqual([
    [1_000, 1_000, 0],
    [0, 0, 0],
    [1, 0, 1],
  ]);
  expect(Math.abs(series.total.p50Ms / 5_000 - 1)).toBeLessThan(0.05);
  expect(Math.abs(series.total.p95Ms / 9_500 - 1)).toBeLessThan(0.05);
  expect(series.workflows[1]).toMatchObject({
    workflowId: "sync",
    points: [{ at: T0 + 2 * MINUTE_MS, failed: 1, p50Ms: null }],
  });
  const old = await readSeries(
    index,
    scope,
    { since: T0, until: T0 + HOUR_MS, workflowId: ["sync"] },
    T0 + 10 * DAY_MS,
  );
  expect(old).toMatchObject({ intervalMs: HOUR_MS, points: [{ created: 1, failed: 1 }] });
});

test("a long history is read in bounded pieces, and adds up as if it were read at once", async () => {
  const { index, put } = await openIndex();
  await put(
    ...Array.from({ length: 1_800 }, (_, n) =>
      update(`r${n}`, { workflowId: `w${n % 3}`, createdAt: T0 + Math.floor(n / 3) * MINUTE_MS }),
    ),
  );
  const query = vi.spyOn(index, "query");
  const series = await readSeries(index, scope, { since: T0, until: T0 + 10 * HOUR_MS, interval: 2 * MINUTE_MS }, T0);
  for (const { value } of query.mock.settledResults) expect(value.length).toBeLessThanOrEqual(ROWS_PER_TURN);
  expect(series.points).toMatchObject(Array(300).fill({ created: 6, completed: 6, p50Ms: 100 }));
  expect(series.workflows.map(({ points, total }) => [points.length, total.created])).toEqual(
    Array(3).fill([300, 600]),
  );
});

test.each([
  [{ interval: 1_500 }, /whole minutes/],
  [{ interval: 0 }, /whole minutes/],
  [{ since: T0 - 10 * DAY_MS, interval: MINUTE_MS }, /whole hours/],
  [{ since: T0 - 2 * DAY_MS, until: T0, interval: MINUTE_MS }, /2880 points; the limit is 1500/],
  [{ since: T0, until: T0 }, /before/],
])("a series of %j is refused with the cause", async (request, cause) => {
  await expect(readSeries((await openIndex()).index, scope, request, T0)).rejects.toThrow(cause);
});

test("failures that differ only in ids form one group, which leads to its runs", async () => {
  const { index, put } = await openIndex();
  const failed = (id: string, message: string, createdAt: number) =>
    update(id, { status: "failed", createdAt, error: { name: "Error", message, stack: "at x" } });
  await put(
    failed("a", "Card ch_1a declined", T0),
    failed("b", "Card ch_2b declined", T0 + 9),
    failed("c", "No stock", T0),
    update("d"),
  );
  const { failures } = await groupFailures(index, scope, {});
  expect(failures).toMatchObject([
    { count: 2, firstAt: T0 + 100, lastAt: T0 + 109, lastRunId: "b", error: { message: "Card ch_2b declined" } },
    { count: 1, lastRunId: "c" },
  ]);
  const { runs } = await index.list(scope, { failure: failures[0].id }, { limit: 10 });
  expect(runs.map(({ id }) => id)).toEqual(["b", "a"]);
});

test("queue depth counts each workflow's unfinished runs", async () => {
  const { db, put } = await openIndex();
  await put(
    update("a", { status: "queued" }),
    update("b", { status: "queued", createdAt: T0 + 1 }),
    update("c", { workflowId: "done" }),
  );
  await put(update("a", { status: "running" }, { revision: 2 }));
  expect(await queueDepths(db, scope)).toEqual([
    { workflowId: "order", queued: 1, running: 1, waiting: 0, stopping: 0, oldestQueuedAt: T0 + 1 },
  ]);
});

test("a tenant's usage takes in its environments, and no tenant whose name begins alike", async () => {
  const { db, put } = await openIndex();
  const others = [
    { ...scope, environment: "staging" },
    ...["acme-2", "acme0", "acm"].map((tenant) => ({ ...scope, tenant })),
  ];
  await put(update("a"), ...others.map((other) => update("a", {}, { scope: other })));
  expect(await storedBytes(db, inTenant("acme"))).toBe(200);
  expect(await usageByDay(db, inTenant("acme"), {})).toMatchObject([
    { environment: "production", runs: 1, steps: 1, computeMs: 10 },
    { environment: "staging", runs: 1 },
  ]);
});
