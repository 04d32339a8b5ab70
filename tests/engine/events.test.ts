import { inlineRunners } from "@stepwell/infra/inline-runners";
import { actorKinds, createEngine } from "@stepwell/orchestrator";
import { openLibsql } from "@stepwell/orchestrator/hosts/libsql";
import { createSqliteHost } from "@stepwell/orchestrator/hosts/sqlite";
import { workflow } from "@stepwell/sdk";
import { limits } from "@stepwell/sdk/values";
import { expect, onTestFinished, test, vi } from "vitest";
import { scope, startEngine } from "./engine.fixture.ts";

test("events that have expired give their room back", async () => {
  vi.useFakeTimers();
  const services = { runners: inlineRunners(vi.fn()), async index() {}, log() {} };
  const host = createSqliteHost({ connection: openLibsql(":memory:"), kinds: actorKinds, services });
  onTestFinished(() => {
    host.close();
    vi.useRealTimers();
  });
  const event = { eventType: "e", payload: JSON.stringify("x".repeat(4_000)), roomBytes: 10_000 };
  const publish = () => createEngine(host.call).publish({ tenant: "t", environment: "e" }, event);
  await publish();
  await vi.advanceTimersByTimeAsync(limits.eventLookbackMs / 2);
  await publish();
  await expect(publish()).rejects.toThrow("the limit is 10000");
  await vi.advanceTimersByTimeAsync(limits.eventLookbackMs * 0.6);
  await publish();
  await expect(publish()).rejects.toThrow("the limit is 10000");
});

test("an id that is used again once its event has expired starts a new run", async () => {
  const skews = { events: 0 };
  const echo = workflow({ id: "echo", on: { event: "news" }, run: (n: number) => n });
  const { engine, deploy, ended, keysOf, ring } = startEngine({ echo }, skews);
  await deploy();
  const publish = async (payload: string) =>
    (await engine.publish(scope, { eventType: "news", id: "same", payload })).started[0]!;
  const first = await publish("1");
  expect(await publish("2")).toBe(first);

  skews.events = 2 * limits.eventLookbackMs;
  ring("events");
  await expect.poll(() => keysOf("events")).not.toContain("d:same");
  const second = await publish("3");
  expect([(await ended(first)).output, (await ended(second)).output]).toEqual([1, 3]);
});
