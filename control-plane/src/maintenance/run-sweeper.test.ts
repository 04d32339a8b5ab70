import { Refusal } from "@stepwell/sdk/wire";
import { expect, test, vi } from "vitest";
import { openIndex, scope, update } from "../run-index/run-index.fixture.ts";
import { DAY_MS, MINUTE_MS } from "../run-index/write-rows.ts";
import { environments } from "../tenants/tables.ts";
import { RunSweeper } from "./run-sweeper.ts";

const staging = { ...scope, environment: "staging" };

async function setUp() {
  const opened = await openIndex();
  const engine = { poke: vi.fn(async (_ref) => true), delete: vi.fn(async (_ref, _options) => {}) };
  const rest = { status: "active", signingSecret: "", createdAt: 0 } as const;
  await opened.db.insert(environments).values([
    { ...scope, ...rest, retentionMs: DAY_MS },
    { ...staging, ...rest, retentionMs: 30 * DAY_MS },
  ]);
  const sweeper = new RunSweeper({ db: opened.db, engine, log() {} }, opened.index);
  const listed = async (where = scope) =>
    (await opened.index.list(where, {}, { limit: 1_000 })).runs.map(({ id }) => id);
  return { ...opened, engine, sweeper, listed, now: Date.now() };
}

test("each environment's ended runs go after its own retention, and unfinished ones never", async () => {
  const { put, sweeper, engine, listed, now, rows } = await setUp();
  const createdAt = now - 2 * DAY_MS;
  await put(
    ...Array.from({ length: 150 }, (_, n) => update(`old${n}`, { createdAt, tags: ["t"] })),
    update("just-ended", { createdAt, completedAt: now }),
    update("going", { createdAt, status: "waiting" }),
    update("old", { createdAt }, { scope: staging }),
  );
  await sweeper.maintain(now);
  expect(engine.delete).toHaveBeenCalledTimes(150);
  expect([await listed(), await listed(staging)]).toEqual([["going", "just-ended"], ["old"]]);
  await sweeper.maintain(now + 2 * DAY_MS);
  expect(
    await rows("select count(*) from runs where id like 'old_%' union all select count(*) from run_marks"),
  ).toEqual([[0], [0]]);
  expect(await rows("select sum(runs) from usage")).toEqual([[153]]);
});

test("sleeping runs cost no call, no write and no scan until they are overdue", async () => {
  const { put, sweeper, engine, now, statements, planOf } = await setUp();
  const waitingOn = { type: "sleep", until: now + 3 * DAY_MS, message: "" } as const;
  await put(update("asleep", { status: "waiting", waitingOn, createdAt: now }));
  statements.length = 0;
  await sweeper.maintain(now + 2 * DAY_MS);
  expect(engine.poke).not.toHaveBeenCalled();
  expect(statements.filter(({ sql }) => !sql.startsWith("select"))).toEqual([]);
  const plans = (await Promise.all(statements.map(planOf))).flat();
  expect(plans.filter((line) => /^SCAN (r|runs|run_\w+|jobs)\b/.test(line))).toEqual([]);
  expect(plans.join("\n")).toContain("runs_by_sweep (scope=? AND status=? AND sweep_at<?)");

  await sweeper.maintain(waitingOn.until + 6 * MINUTE_MS);
  await sweeper.maintain(waitingOn.until + 7 * MINUTE_MS);
  expect(engine.poke.mock.calls).toEqual([[{ scope, runId: "asleep" }]]);
});

test("the sweep drops the row of a run that is gone, and keeps one that it cannot reach", async () => {
  const { put, sweeper, engine, listed, now } = await setUp();
  await put(update("gone", { status: "running" }), update("unreachable", { status: "running" }));
  engine.poke.mockImplementation(async ({ runId }) => {
    if (runId === "unreachable") throw new Refusal("unavailable", "");
    return false;
  });
  await sweeper.maintain(now + 11 * MINUTE_MS);
  expect(await listed()).toEqual(["unreachable"]);
});

test("purging an environment leaves no row of it, and all of another's", async () => {
  const { put, sweeper, engine, listed, rows } = await setUp();
  await put(
    update("a", { status: "waiting", tags: ["t"] }),
    update("b"),
    update("a", { tags: ["t"] }, { scope: staging }),
  );
  await expect.poll(() => sweeper.purge(scope)).toBe(true);
  expect(engine.delete.mock.calls).toEqual(["a", "b"].map((runId) => [{ scope, runId }, { force: true }]));
  for (const table of ["runs", "run_marks", "run_counts", "run_history", "run_positions", "usage"]) {
    expect(await rows(`select distinct scope from ${table}`)).toEqual([["acme/staging"]]);
  }
  expect(await listed(staging)).toEqual(["a"]);
});
