import { workflow } from "@stepwell/sdk";
import { describe, expect, test } from "vitest";
import { ref, scope, startEngine } from "./engine.fixture.ts";

const leaf = workflow({ id: "leaf", run: (_, ctx) => ctx.waitForSignal("go") });
const middle = workflow({
  id: "middle",
  concurrency: { limit: 1, key: () => "computed" },
  run: (_, ctx) => Promise.all([ctx.invoke(leaf, undefined), ctx.waitForEvent("news")]),
});
const top = workflow({
  id: "top",
  run: (_, ctx) => ctx.invoke(middle, undefined).catch((error) => error.code),
});
const single = workflow({
  id: "single",
  concurrency: { limit: 1, key: () => "computed" },
  run: (_, ctx) => Promise.race([ctx.waitForSignal("go"), ctx.waitForEvent("news")]),
});
const host = workflow({ id: "host", run: (_, ctx) => ctx.invoke(single, undefined) });
const ticking = workflow({ id: "ticking", schedule: { every: "1s" }, run: (_, ctx) => ctx.waitForSignal("go") });

function setUp() {
  const started = startEngine({ leaf, middle, top, single, host, ticking });
  const { engine, keysOf, waitsFor } = started;
  const subscriptions = () => keysOf("events").filter((key) => key.startsWith("u:"));
  return {
    ...started,
    subscriptions,
    subscribed: () => expect.poll(subscriptions, { timeout: 10_000 }).toHaveLength(1),
    async childOf(runId: string) {
      await waitsFor(runId, "child");
      return (await engine.get(ref(runId))).waitingOn!.runId!;
    },
  };
}

describe.each([
  ["origin is", /^s:origin/],
  ["head is", /^s:head/],
  ["operations are", /^s:operations/],
  ["origin and head are", /^s:(origin|head)/],
])("deleting a run whose %s damaged", (_, records) => {
  test("frees its slot, tells its parent, cancels its child, closes its waits and leaves the index", async () => {
    const { engine, trigger, childOf, waitsFor, ended, damage, subscribed, subscriptions, updates, keysOf } = setUp();
    await trigger("top", "top");
    const damaged = await childOf("top");
    const child = await childOf(damaged);
    await subscribed();
    await damage(damaged, records);

    await engine.delete(ref(damaged));
    expect(subscriptions()).toEqual([]);
    expect(keysOf("slots")).toEqual([]);
    expect((await ended("top")).output).toBe("deleted");
    expect((await ended(child)).status).toBe("cancelled");
    const rows = updates.filter(({ run }) => run.id === damaged).sort((a, b) => b.revision - a.revision);
    expect(rows[0]?.deleted).toBe(true);
    expect(keysOf(damaged)).toEqual([]);
    await trigger("middle", damaged);
    await waitsFor(damaged, "child");
  });
});

describe.each([
  ["origin is", /^s:origin/],
  ["head is", /^s:head/],
  ["head and spare record are", /^(s:head|t:)/],
  ["origin and spare record are", /^(s:origin|t:)/],
])("deleting a run whose %s damaged", (_, records) => {
  test("gives up its place in a queue", async () => {
    const { engine, trigger, waitsFor, damage, keysOf } = setUp();
    await trigger("leaf", "holder", undefined, { concurrencyKey: "k" });
    await trigger("leaf", "queued", undefined, { concurrencyKey: "k" });
    await waitsFor("queued", "concurrency");
    await expect.poll(() => keysOf("slots")).toContain("w:queued");
    await damage("queued", records);
    await engine.delete(ref("queued"));
    expect(keysOf("slots")).toEqual(["h:holder", "head"]);
  });
});

test.each([/^s:origin/, /^s:head/])("a schedule goes on once its run with a damaged %s is deleted", async (records) => {
  const { engine, deploy, waitsFor, damage } = setUp();
  const latest = async () => (await engine.schedules(scope))[0]?.last?.runId;
  await deploy();
  await expect.poll(latest, { timeout: 10_000 }).toBeDefined();
  const first = (await latest())!;
  await waitsFor(first, "signal");
  await damage(first, records);
  await engine.delete(ref(first));
  await expect.poll(latest, { timeout: 5_000 }).not.toBe(first);
});

test.each([
  ["the oldest call in its outbox is", true],
  ["all the calls in its outbox are", false],
])("an ended run still settles up when %s damaged and it is deleted", async (_, firstOnly) => {
  const { engine, trigger, childOf, ended, damage, network, subscribed, subscriptions, keysOf } = setUp();
  await trigger("host", "host");
  const damaged = await childOf("host");
  await subscribed();
  network.loses = () => true;
  await engine.send(ref(damaged), { channel: "signal", name: "go", payload: "7" });
  await ended(damaged);
  await damage(damaged, /^o:/, { firstOnly });
  network.loses = () => false;

  await expect(engine.get(ref(damaged))).rejects.toThrow("is damaged. Delete the run");
  await engine.delete(ref(damaged));
  expect([subscriptions(), keysOf("slots"), (await ended("host")).output]).toEqual([[], [], 7]);
});

test.each([/^s:origin/, /^s:head/, /^a:/])("a run's idempotency keys are freed when %s is damaged", async (records) => {
  const { engine, trigger, waitsFor, damage } = setUp();
  const keyed = async (runId: string, idempotencyKey: string) =>
    (await trigger("leaf", runId, undefined, { idempotencyKey })).id;
  await keyed("a", "first");
  await keyed("a", "later");
  await waitsFor("a", "signal");
  await damage("a", records);
  await engine.delete(ref("a"), { force: true });
  expect([await keyed("b", "first"), await keyed("c", "later")]).toEqual(["b", "c"]);
});

test("a damaged alias is freed with its run", async () => {
  const { engine, trigger, damage } = setUp();
  const { id: alias } = await trigger("leaf", undefined as never, undefined, { idempotencyKey: "k" });
  await engine.delete(ref(alias), { force: true });
  await trigger("leaf", "a", undefined, { idempotencyKey: "k" });
  await damage(alias, /^s:alias/);
  await engine.delete(ref("a"), { force: true });
  expect((await trigger("leaf", "b", undefined, { idempotencyKey: "k" })).id).toBe("b");
});

test("a run with no parent, key or limit stores no spare record", async () => {
  const { trigger, waitsFor, keysOf } = setUp();
  await trigger("leaf", "plain");
  await waitsFor("plain", "signal");
  expect(keysOf("plain").filter((key) => key.startsWith("t:"))).toEqual([]);
});
