import { type ActorContext, actorKinds, createEngine } from "@stepwell/orchestrator";
import { openLibsql } from "@stepwell/orchestrator/hosts/libsql";
import { createSqliteHost } from "@stepwell/orchestrator/hosts/sqlite";
import { limits } from "@stepwell/sdk/values";
import { expect, onTestFinished, test } from "vitest";
import { scope } from "./engine.fixture.ts";

const MEGABYTE = JSON.stringify("x".repeat(1024 * 1024));
const numbers = (count: number) => Array.from({ length: count }, (_, n) => n);

/** One real coordinator, whose runs only note their calls. It counts what is done in each turn of the event loop. */
function startCoordinator(kind: string) {
  let turn = 0;
  let immediate = setImmediate(function count() {
    turn++;
    immediate = setImmediate(count);
  });
  const work = new Map<string, Map<number, number>>();
  const note = (what: string) => {
    const byTurn = work.get(what) ?? new Map();
    work.set(what, byTurn.set(turn, (byTurn.get(turn) ?? 0) + 1));
  };
  const received: any[] = [];
  const time = { aheadMs: 0 };
  const timers = new Set<() => void>();
  let context: ActorContext;
  const watched = (given: ActorContext) => {
    context = given;
    const { storage } = given;
    const noting = (method: "get" | "put" | "delete") => (key: string, value?: any) => {
      note(`${method} ${key.split(":")[0]}`);
      return storage[method](key, value) as any;
    };
    return actorKinds[kind]!({
      ...given,
      storage: {
        ...{ get: noting("get"), put: noting("put"), delete: noting("delete") },
        ...{ list: (range) => storage.list(range), deleteAll: () => storage.deleteAll() },
      },
    });
  };
  const run = ({ name }: ActorContext) => ({
    alarm() {},
    receive(method: string, argument: object) {
      received.push({ ...argument, method, runId: name.split("/")[2] });
      return { value: true };
    },
  });
  const host = createSqliteHost({
    connection: openLibsql(":memory:"),
    kinds: { ...actorKinds, run, [kind]: watched },
    services: { log() {} } as any,
    defer: setImmediate,
    clock: {
      now: () => Date.now() + time.aheadMs,
      after(ms, fn) {
        const cancel = () => {
          clearTimeout(timer);
          timers.delete(fire);
        };
        const fire = () => {
          cancel();
          turn++;
          fn();
        };
        const timer = setTimeout(fire, ms);
        timers.add(fire);
        return cancel;
      },
    },
  });
  onTestFinished(() => {
    clearImmediate(immediate);
    host.close();
  });
  const until = (check: () => unknown) => expect.poll(check, { timeout: 30_000, interval: 10 }).toBeTruthy();
  return {
    engine: createEngine(host.call),
    received,
    until,
    receives: (count: number) => until(() => received.length >= count),
    call: async (method: string, argument: object) =>
      ((await host.call({ kind, name: "t/e", method, argument })) as any).value,
    /** The most times that one turn did this, such as `put o` for a call put in the outbox. */
    most: (what: string) => Math.max(...work.get(what)!.values()),
    forgetWork: () => work.clear(),
    keys: (prefix: string) => context.storage.list({ start: `${prefix}:`, end: `${prefix};` }),
    lose: () => context.reset(new Error("lost")),
    /** Moves the clock on, past every timer. */
    skip(ms: number) {
      time.aheadMs += ms;
      for (const fire of [...timers]) fire();
    },
  };
}

/** Each run has two waits for `news`, of which only the older may get an event. */
async function startWaits(runs: number) {
  const events = startCoordinator("events");
  for (const [number, key] of ["older", "newer"].entries()) {
    const match = key === "older" ? { n: 1 } : undefined;
    const wait = { key, number, eventType: "news", after: 0, match };
    await Promise.all(numbers(runs).map((n) => events.call("subscribe", { ...wait, runId: `run-${n}` })));
  }
  return {
    ...events,
    publish: (id: string) => events.engine.publish(scope, { id, eventType: "news", payload: '{"n":1}' }),
  };
}

test("an event wakes 100 runs in a turn, and the next event waits for it", async () => {
  const { publish, received, receives, most } = await startWaits(350);
  const answers = await Promise.all([publish("first"), publish("first"), publish("second")]);
  expect(answers.map(({ wokeCount }) => wokeCount)).toEqual([350, 350, 350]);
  await receives(700);
  // The last 50 of one event can share a turn with the start of the next.
  expect(most("put g")).toBeLessThanOrEqual(150);
  const offers = received.filter(({ runId }) => runId === "run-349");
  expect(offers.map(({ key }) => key)).toEqual(["older", "newer"]);
  expect(offers[0].position).toBeLessThan(offers[1].position);
});

test("a coordinator that is lost part-way through an event goes on by itself, and wakes each run once", async () => {
  const { publish, received, until, keys, lose } = await startWaits(600);
  const first = publish("first").catch(() => "lost");
  while (keys("g").length === 0) await new Promise(setImmediate);
  await new Promise(setImmediate);
  lose();
  expect(await first).toBe("lost");
  await until(() => new Set(received.map(({ runId }) => runId)).size === 600);
  expect((await publish("first")).wokeCount).toBe(600);
  expect(new Set(received.map(({ key }) => key))).toEqual(new Set(["older"]));
  expect(keys("u")).toHaveLength(600);
});

test("an expired event forgets 500 of its runs in a turn", async () => {
  const { publish, receives, skip, until, keys, most } = await startWaits(600);
  await publish("first");
  await receives(600);
  skip(2 * limits.eventLookbackMs);
  await until(() => keys("e").length === 0);
  expect([most("delete g"), keys("g")]).toEqual([500, []]);
});

test("a large payload is stored, offered, searched and dropped once in a turn", async () => {
  const { engine, call, received, receives, most, forgetWork, skip, until, keys } = startCoordinator("events");
  const triggers = numbers(3).map((n) => ({ eventType: "news", workflowId: `w-${n}`, version: "v", policy: {} }));
  await call("activate", { revision: 1, triggers });
  const wait = { key: "k", number: 1, eventType: "news", after: 0 };
  for (const n of numbers(3)) await call("subscribe", { ...wait, runId: `run-${n}` });
  await engine.publish(scope, { eventType: "news", payload: MEGABYTE });
  await receives(6);
  expect(received.map(({ input, payload }) => (input ?? payload) === MEGABYTE)).toEqual(Array(6).fill(true));
  // A stored call with this payload has four parts: its JSON, and three of the payload.
  expect([most("put ~o"), most("get v")]).toEqual([4, 1]);

  await call("activate", { revision: 2, triggers: [] });
  await engine.publish(scope, { eventType: "news", payload: MEGABYTE });
  forgetWork();
  const picky = { ...wait, runId: "picky", match: { n: 1 } };
  const { state, searched } = await call("subscribe", picky);
  const next = await call("subscribe", { ...picky, number: 2, after: searched });
  expect([state, next.state, most("get v")]).toEqual(["searching", "open", 1]);

  skip(2 * limits.eventLookbackMs);
  await until(() => keys("e").length === 0);
  expect(most("delete v")).toBe(1);
});

test.each([
  ["slots", (limit: number) => ({ concurrency: { limit, strategy: "queue" } })],
  ["throttle", (limit: number) => ({ throttle: { limit, periodMs: 3_600_000 } })],
])("when the limit of %s is raised, 100 runs are admitted in a turn, in order", async (kind, policy) => {
  const { call, received, receives, most } = startCoordinator(kind);
  const enter = (n: number, limit: number) =>
    call("enter", { runId: `run-${n}`, arrivedAt: n, priority: 0, ...policy(limit) });
  await Promise.all(numbers(350).map((n) => enter(n, 1)));
  await enter(350, 1_000);
  await receives(351);
  expect(most("put o")).toBe(100);
  expect(received.map(({ runId }) => runId)).toEqual(numbers(351).map((n) => `run-${n}`));
});

test("a throttle frees 100 starts in a turn", async () => {
  const { call, until, keys, skip, most } = startCoordinator("throttle");
  const throttle = { limit: 1_000, periodMs: 3_600_000 };
  await Promise.all(numbers(250).map((n) => call("enter", { runId: `run-${n}`, arrivedAt: n, priority: 0, throttle })));
  await until(() => keys("o").length === 0);
  skip(2 * throttle.periodMs);
  await until(() => keys("t").length === 0);
  expect(most("delete t")).toBe(100);
});

test("a debounce forgets 500 runs in a turn", async () => {
  const { call, until, keys, skip, most } = startCoordinator("debounce");
  const debounce = { periodMs: 60_000, collect: false };
  await Promise.all(numbers(600).map((n) => call("enter", { runId: `run-${n}`, arrivedAt: n, debounce })));
  await until(() => keys("o").length === 0);
  skip(3_600_000);
  await until(() => keys("f").length === 0);
  expect(most("delete f")).toBe(500);
});

test("schedules that are due together fire over several turns, each once", async () => {
  const { call, received, receives, skip, most } = startCoordinator("schedules");
  const spec = { timing: { everyMs: 3_600_000 }, input: "", overlap: "allow", catchUp: "last", dst: {} };
  const schedules = numbers(300).map((n) => ({ workflowId: `w-${n}`, version: "v", policy: {}, spec }));
  await call("activate", { revision: 1, schedules });
  skip(spec.timing.everyMs);
  await receives(300);
  expect(most("put o")).toBeLessThanOrEqual(100);
  expect(received.map(({ workflowId }) => workflowId).sort()).toEqual(
    schedules.map(({ workflowId }) => workflowId).sort(),
  );
  const listed = await call("list", {});
  expect(listed.filter(({ last, next }) => last && next.length === 5)).toHaveLength(300);
});
