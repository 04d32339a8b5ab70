import { limits } from "@stepwell/sdk/values";
import { expect, onTestFinished, test, vi } from "vitest";
import { inlineRunners } from "../fleets/index.ts";
import { openLibsql } from "../hosts/libsql/index.ts";
import { createSqliteHost } from "../hosts/sqlite/index.ts";
import { actorKinds, createEngine } from "../index.ts";

test("events that have expired give their room back", async () => {
  vi.useFakeTimers();
  const services = { runners: inlineRunners(vi.fn()), async index() {}, log() {} };
  const host = createSqliteHost({ driver: openLibsql(":memory:"), kinds: actorKinds, services });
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
