import { afterEach, describe, expect, test } from "vitest";
import { openLibsql } from "../libsql/index.ts";
import { kinds } from "../probe.fixture.ts";
import { createSqliteHost, type SqliteConnection, type SqliteHost, type SqliteHostOptions } from "./index.ts";

let host: SqliteHost;
afterEach(() => host?.close());

/** A host on a clock that the test moves, with a record of its SQL and its log in the order they happened. */
function start(options: Partial<SqliteHostOptions> = {}, database = openLibsql(":memory:")) {
  const record: string[] = [];
  const timers = new Set<{ at: number; fn(): void }>();
  let now = 0;
  const connection: SqliteConnection = {
    close() {},
    exec(sql) {
      database.exec(sql);
      record.push(sql);
    },
    prepare(sql) {
      const statement: any = database.prepare(sql);
      const noted = (method: string) => (parameters: unknown) => {
        record.push(sql);
        return statement[method](parameters);
      };
      return { run: noted("run"), get: noted("get"), all: noted("all") };
    },
  };
  host = createSqliteHost({
    connection,
    kinds,
    services: { log: (_level: string, message: string) => record.push(message) } as any,
    clock: {
      now: () => now,
      after(ms, fn) {
        const timer = { at: now + ms, fn };
        timers.add(timer);
        return () => timers.delete(timer);
      },
    },
    defer: setImmediate,
    ...options,
  });
  record.length = 0;
  const run = async (name: string, ...script: unknown[][]) =>
    ((await host.call({ kind: "probe", name, method: "run", argument: script })) as any[]).at(-1);
  async function advance(ms: number) {
    now += ms;
    for (;;) {
      while (!host.isQuiet()) await new Promise(setImmediate);
      const due = [...timers].find(({ at }) => at <= now);
      if (!due) return;
      timers.delete(due);
      due.fn();
    }
  }
  const count = (pattern: RegExp) => record.filter((line) => pattern.test(line)).length;
  const skip = (ms: number) => {
    now += ms;
  };
  return { database, record, timers, run, advance, count, skip };
}

const names = (length: number) => Array.from({ length }, (_, i) => `actor-${i}`);

test("the writes of one turn share a commit, and writes to one key become one", async () => {
  const { run, count } = start();
  await Promise.all(names(20).map((name) => run(name, ["put", "k", "1"], ["put", "k", "2"])));
  expect(count(/^COMMIT/)).toBe(1);
  expect(count(/^INSERT INTO entries/)).toBe(20);
});

test("output leaves after the commit, in order", async () => {
  const { run, record } = start();
  await run("a", ["say", "at once"], ["put", "k", "v"], ["say", "first"], ["say", "second"]);
  expect(record.filter((line) => /^(COMMIT|[a-z])/.test(line))).toEqual(["at once", "COMMIT", "first", "second"]);
});

test("an actor that does not exist costs one query, and stores nothing", async () => {
  const { run, count, database } = start();
  await run("ghost", ["get", "a"], ["list", { start: "", end: "z" }], ["delete", "a"], ["deleteAll"]);
  expect(count(/^SELECT/)).toBe(1);
  await run("gone", ["put", "k", "v"]);
  await run("gone", ["deleteAll"]);
  expect(database.prepare("SELECT (SELECT count(*) FROM actors), count(*) FROM entries").get([])).toEqual([0, 0]);
});

test("a full database rejects the calls of that commit, sends nothing, and recovers", async () => {
  const { run, advance, count, database } = start();
  await run("a", ["put", "k", "kept"], ["alarmIn", 10]);
  await run("a", ["put", "onAlarm", JSON.stringify([[["fill", "big", 100_000]]])]);
  database.exec("PRAGMA max_page_count = 1");
  const calls = [run("a", ["put", "k", "x".repeat(100_000)], ["say", "stored"]), run("b", ["put", "k", "v"])];
  for (const call of await Promise.allSettled(calls)) expect(String((call as any).reason)).toMatch(/disk is full/);
  expect(count(/^stored/)).toBe(0);
  expect([await run("a", ["get", "k"]), await run("b", ["get", "k"])]).toEqual(["kept", null]);

  await advance(10);
  expect(await run("a", ["get", "rang"])).toBeNull();
  database.exec("PRAGMA max_page_count = 100000");
  await advance(5000);
  expect(await run("a", ["get", "big"])).toHaveLength(100_000);
});

test("sleeping actors cost one timer and no start-up work, and wake in bounded batches", async () => {
  const first = start();
  await Promise.all(names(1000).map((name) => first.run(name, ["alarmIn", 60_000])));
  host.close();

  const { run, advance, timers, count } = start({}, first.database);
  expect(timers.size).toBe(1);
  expect(host.nextAlarm()).toBe(60_000);
  await advance(59_999);
  expect(count(/WHERE address/)).toBe(0);
  await advance(1);
  expect(count(/^COMMIT/)).toBeGreaterThan(10);
  expect(host.nextAlarm()).toBeNull();
  for (const name of names(1000)) expect(await run(name, ["get", "rang"])).toBe("[60000]");
});

test("idle actors leave memory by count and by time, and held ones stay", async () => {
  const { run, advance, timers } = start({ maxIdle: 2 });
  const held = await run("held", ["hold"], ["instance"]);
  const oldest = await run("oldest", ["instance"]);
  await run("middle", ["instance"]);
  const newest = await run("newest", ["instance"]);
  await advance(0);
  expect(await run("newest", ["instance"])).toBe(newest);
  expect(await run("oldest", ["instance"])).not.toBe(oldest);
  await advance(20_000);
  expect(timers.size).toBe(0);
  expect(await run("newest", ["instance"])).not.toBe(newest);
  expect(await run("held", ["instance"])).toBe(held);
});

test("idle actors leave memory by size too", async () => {
  const { run, advance } = start();
  const fill = names(10).map((key) => ["fill", key, 600_000]);
  const instances = [];
  for (const name of names(3)) instances.push(await run(name, ...fill, ["instance"]));
  await advance(0);
  expect(await run("actor-1", ["instance"])).toBe(instances[1]);
  expect(await run("actor-0", ["instance"])).not.toBe(instances[0]);
});

test("no query scans a table", async () => {
  const { run, advance, record, database } = start();
  await run("a", ["put", "k", "v"], ["alarmIn", 1]);
  await run("a", ["list", { start: "", end: "z" }], ["list", { start: "", end: "z", reverse: true }], ["delete", "k"]);
  await advance(1);
  await run("a", ["deleteAll"]);
  for (const sql of new Set(record.filter((line) => /^(SELECT|UPDATE|DELETE)/.test(line)))) {
    const plan = database.prepare(`EXPLAIN QUERY PLAN ${sql}`).all([]);
    expect(plan.map((row) => row[3])).toEqual([expect.stringMatching(/^SEARCH/)]);
  }
});

test("a newer format is refused", () => {
  const database = openLibsql(":memory:");
  database.exec("PRAGMA user_version = 3");
  expect(() => start({}, database)).toThrow(/format 3.*up to format 2/);
});

test("a commit takes a bounded share of each tenant's writes, so a small one never waits for a backlog", async () => {
  const { run, record } = start();
  const heavy = names(10).map((name) => run(`heavy/e/${name}`, ["fill", "k", 300_000], ["say", "heavy"]));
  await Promise.all([...heavy, run("light/e/a", ["put", "k", "v"], ["say", "light"])]);
  const commits = record.filter((line) => /^(COMMIT|[a-z])/.test(line)).join(" ");
  expect(commits).toBe(`COMMIT heavy heavy light${" COMMIT heavy heavy".repeat(4)}`);
});

test("a tenant pauses between large writes while another is active, and only then", async () => {
  const database = openLibsql(":memory:");
  let slowly = (_ms: number) => {};
  const commit = () => {
    database.exec("COMMIT");
    slowly(10);
    return undefined;
  };
  const { run, record, advance, skip } = start({ connection: { ...database, commit } }, database);
  slowly = skip;
  const large = (message: string) => run("heavy/e/a", ["fill", "k", 100_000], ["say", message]);
  await large("alone");
  await large("still alone");
  await run("light/e/a", ["put", "k", "v"]);
  await large("beside");
  await advance(0);
  const paused = large("after a pause");
  await run("heavy/e/b", ["put", "k", "v"], ["say", "small"]);
  await run("light/e/a", ["put", "k", "w"], ["say", "other"]);
  await advance(9);
  expect(record).toEqual(["alone", "still alone", "beside", "small", "other"]);
  await advance(1);
  await paused;
});

test("a tenant's many small writes start no pause, which could keep its large one waiting for ever", async () => {
  const database = openLibsql(":memory:");
  let slowly = (_ms: number) => {};
  const commit = () => {
    database.exec("COMMIT");
    slowly(10);
    return undefined;
  };
  const { run, record, advance, skip } = start({ connection: { ...database, commit } }, database);
  slowly = skip;
  await run("light/e/a", ["put", "k", "v"]);
  await Promise.all(names(100).map((name) => run(`heavy/e/${name}`, ["put", "k", "v"])));
  await advance(0);
  run("heavy/e/a", ["fill", "k", 100_000], ["say", "large"]).catch(() => {});
  await advance(0);
  expect(record).toEqual(["large"]);
});

test("large writes are checkpointed after their output has left, and small ones are left to SQLite", async () => {
  const database = openLibsql(":memory:");
  const { run, record, advance } = start({ connection: { ...database, checkpoint: () => record.push("checkpoint") } });
  for (let n = 0; n < 100; n++) await run("a", ["fill", "k", 30_000]);
  await run("a", ...names(5).map((key) => ["fill", key, 500_000]), ["say", "stored"]);
  await advance(0);
  expect(record).toEqual(["stored", "checkpoint"]);
});

test("a large actor is gone at once, and its rows are cleared in pieces, also after a restart", async () => {
  const { run, database } = start();
  const rows = () => Number(database.prepare("SELECT count(*) FROM entries").get([])![0]);
  await run("a", ...names(40).map((key) => ["fill", key, 500_000]));
  await run("a", ["deleteAll"], ["put", "fresh", "v"]);
  expect(await run("a", ["list", { start: "", end: "z" }])).toEqual([["fresh", "v"]]);
  const left = [rows()];
  host.close();

  const { advance, timers, run: runAgain } = start({}, database);
  while (timers.size > 0) {
    await advance(10);
    left.push(rows());
  }
  expect(left).toEqual([40, 35, 30, 25, 20, 15, 10, 5, 1, 1]);
  expect(database.prepare("SELECT address FROM actors").all([])).toEqual([["probe:a"]]);
  expect(await runAgain("a", ["get", "fresh"])).toBe("v");
});

describe("while a commit is synced in the background", () => {
  function startSyncing() {
    const database = openLibsql(":memory:");
    const syncs: Array<PromiseWithResolvers<void>> = [];
    const commit = () => {
      database.exec("COMMIT");
      syncs.push(Promise.withResolvers());
      return syncs.at(-1)!.promise;
    };
    const started = start({ connection: { ...database, commit } }, database);
    const settle = async () => {
      for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
    };
    return { ...started, syncs, settle };
  }

  test("its output waits, others are served, and the next commit gathers", async () => {
    const { run, record, syncs, settle } = startSyncing();
    const first = run("a", ["put", "k", "1"], ["say", "first"]);
    await settle();
    const reader = run("a", ["say", "read"], ["get", "k"]);
    const later = [run("a", ["put", "k", "2"], ["say", "second"]), run("b", ["put", "k", "3"], ["say", "third"])];
    expect(await run("c", ["echo", "served"])).toBe("served");
    await settle();
    expect([record, syncs.length, host.isQuiet()]).toEqual([[], 1, false]);

    syncs[0]!.resolve();
    await first;
    await settle();
    expect([record, syncs.length]).toEqual([["first", "read"], 2]);
    syncs[1]!.resolve();
    await Promise.all(later);
    expect([await reader, record.slice(2)]).toEqual(["1", ["second", "third"]]);
  });

  test("an actor that is loaded again shows nothing of it", async () => {
    const { run, record, syncs, settle } = startSyncing();
    const lost = run("a", ["put", "k", "1"]).catch(() => "lost");
    await settle();
    await run("a", ["reset"]).catch(() => {});
    const reader = run("a", ["say", "read"], ["get", "k"]);
    await settle();
    expect([await lost, record.includes("read")]).toEqual(["lost", false]);
    syncs[0]!.resolve();
    await settle();
    syncs[1]!.resolve();
    expect(await reader).toBe("1");
  });

  test("a failure of the sync rejects its calls and sends nothing", async () => {
    const { run, record, syncs, settle } = startSyncing();
    const call = run("a", ["put", "k", "1"], ["say", "stored"]);
    await settle();
    syncs[0]!.reject(new Error("EIO"));
    await expect(call).rejects.toThrow("could not be stored: EIO");
    expect(record).toEqual(["A commit failed"]);
  });
});
