import { afterEach, expect, test } from "vitest";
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
  return { database, record, timers, run, advance, count };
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
  database.exec("PRAGMA user_version = 2");
  expect(() => start({}, database)).toThrow(/format 2.*up to format 1/);
});
