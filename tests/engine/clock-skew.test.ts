import { workflow } from "@stepwell/sdk";
import { expect, test } from "vitest";
import { ref, scope, startEngine } from "./engine.fixture.ts";

const listener = workflow({
  id: "listener",
  async run(_, ctx) {
    await ctx.waitForSignal("listen");
    return ctx.waitForEvent("news", { timeout: 0 });
  },
});
const hold = (_: unknown, ctx: any) => ctx.waitForSignal("go");
const queueing = workflow({ id: "queueing", concurrency: { limit: 1 }, run: hold });
const newest = workflow({ id: "newest", concurrency: { limit: 1, strategy: "cancel-oldest" }, run: hold });
const collecting = workflow({
  id: "collecting",
  debounce: { period: "1s", collect: true },
  run: (inputs: string[]) => inputs,
});
const workflows = { listener, queueing, newest, collecting };

const HOUR = 3_600_000;
const listen = { channel: "signal", name: "listen", payload: "" } as const;

test.each([
  ["ahead", HOUR],
  ["behind", -HOUR],
])("a run whose clock is %s sees the events since its creation, and no older one", async (_, skew) => {
  const skews = { run: skew, events: -60_000 };
  const { engine, trigger, ended } = startEngine(workflows, skews);
  await engine.publish(scope, { eventType: "news", payload: '"stale"' });
  // A minute passes for the events.
  skews.events = 0;
  await trigger("listener", "run");
  await engine.publish(scope, { eventType: "news", payload: '"fresh"' });
  await engine.send(ref("run"), listen);
  expect((await ended("run")).output).toBe("fresh");
});

test("a slow call for the time, between clocks that agree, shows a run no event from before its creation", async () => {
  const skews = { run: 0, events: 0 };
  const pass = (ms: number) => Object.assign(skews, { run: skews.run + ms, events: skews.events + ms });
  const { engine, trigger, ended, network } = startEngine(workflows, skews);
  network.onAnswer = ({ method }) => method === "time" && pass(5_000);
  await engine.publish(scope, { eventType: "news", payload: '"stale"' });
  pass(1_000);
  await trigger("listener", "run");
  await engine.publish(scope, { eventType: "news", payload: '"fresh"' });
  await engine.send(ref("run"), listen);
  expect((await ended("run")).output).toBe("fresh");
});

test("actors that share a clock never ask each other for the time", async () => {
  const { engine, trigger, ended, network } = startEngine(workflows);
  network.loses = ({ method }) => method === "time";
  await trigger("listener", "run", undefined, { concurrencyKey: "k" });
  await engine.send(ref("run"), listen);
  expect((await ended("run")).status).toBe("completed");
});

/** Arrivals are ordered to within a round trip, so the second comes a little after the first. */
async function arrive(skews: Record<string, number>, workflowId: string, waitsAt: string, ahead: string[] = []) {
  const started = startEngine(workflows, skews);
  for (const runId of ahead) await started.trigger(workflowId, runId);
  await started.trigger(workflowId, "first", "first");
  await started.waitsFor("first", waitsAt);
  await expect.poll(() => started.keysOf("first").filter((key) => key.startsWith("o:"))).toEqual([]);
  const settledAt = Date.now();
  await expect.poll(Date.now, { interval: 5 }).toBeGreaterThan(settledAt + 100);
  await started.trigger(workflowId, "second", "second");
  return started;
}

const disagreements: Array<Record<string, number>> = [{ first: HOUR }, { second: -HOUR }];

test.each(disagreements)("a queue is served in order of arrival, with the skew %o", async (skews) => {
  const { engine, waitsFor, keysOf } = await arrive(skews, "queueing", "concurrency", ["holder"]);
  await expect.poll(() => keysOf("slots")).toContain("w:second");
  await engine.cancel(ref("holder"));
  await waitsFor("first", "signal");
});

test.each(disagreements)("cancel-oldest keeps the newest run, with the skew %o", async (skews) => {
  const { ended } = await arrive(skews, "newest", "signal");
  expect((await ended("first")).supersededBy).toBe("second");
});

test.each(disagreements)("a debounce starts the newest run with inputs in order, with the skew %o", async (skews) => {
  const { ended } = await arrive(skews, "collecting", "debounce");
  expect((await ended("second")).output).toEqual(["first", "second"]);
});
