import { setTimeout as pause } from "node:timers/promises";
import { derive } from "@stepwell/sdk/wire";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { type Home, homes, startHome, type TestTenant, until } from "../harness/index.ts";

describe.each(homes)("schedules on %s", (home) => {
  let server: Home;
  let t: TestTenant;
  const schedules = async () =>
    Object.fromEntries((await t.get("/api/schedules")).schedules.map((one: any) => [one.workflowId, one]));
  const act = async (action: string, ...workflowIds: string[]) => {
    const known = await schedules();
    return Promise.all(workflowIds.map((workflowId) => t.post(`/api/schedules/${known[workflowId].id}/${action}`)));
  };

  beforeAll(async () => {
    server = await startHome(home);
    t = await server.createTenant();
    await t.deploy(new URL("./schedules.fixture.ts", import.meta.url));
  });
  afterAll(() => server?.close());

  test("after an outage of 100 ticks each catch-up policy holds, with at most one run a tick", async () => {
    const before = await schedules();
    await server.kill();
    const downAt = Date.now();
    await pause(5_100);
    const upAt = Date.now();
    await server.start();
    // Sixty runs a second are more than a busy workerd can start, so they stop as soon as the outage has been seen.
    await until(async () => (await schedules()).all.last?.at >= upAt - 50);
    await act("pause", "all", "last", "none");

    // A tick's run has an id made from the tick, which is what keeps it to one.
    const firedDuringOutage = async (workflowId: string) => {
      const { id, next } = before[workflowId];
      const first = next[0] + 50 * Math.ceil((downAt - next[0]) / 50);
      const wanted = new Set(Array.from({ length: 100 }, (_, n) => `run_${derive("schedule", id, first + 50 * n)}`));
      const { runs } = await t.get(`/api/runs?workflowId=${workflowId}&limit=1000`);
      return runs.filter((run: any) => wanted.has(run.id)).length;
    };
    await until(async () => (await firedDuringOutage("all")) === 100);
    // The last missed tick came after these hundred, while the server was starting.
    expect([await firedDuringOutage("last"), await firedDuringOutage("none")]).toEqual([0, 0]);
    expect((await schedules()).last.last.at).toBeGreaterThanOrEqual(upAt - 50);

    await act("resume", "none");
    await until(async () => (await schedules()).none.last?.at > upAt);
    await act("pause", "none");
  });

  test("a schedule lists its next times in its zone, and can be paused, resumed and fired", async () => {
    const local = new Intl.DateTimeFormat("en-GB", { timeZone: "America/New_York", timeStyle: "short" });
    const { next, id } = (await schedules()).nightly;
    expect(next).toHaveLength(5);
    for (const tick of next) expect(local.format(tick)).toMatch(/^0[23]:30$/);
    expect(await act("pause", "nightly")).toMatchObject([{ paused: true, next: [] }]);
    const [fired] = await act("fire", "nightly");
    expect(await t.ended(fired.id)).toMatchObject({ output: { report: "daily" }, source: { type: "schedule", id } });
    expect(await act("resume", "nightly")).toMatchObject([{ paused: false, last: { runId: fired.id } }]);
  });

  test("a deploy and a rollback each reconcile the schedules", async () => {
    await t.deploy(new URL("./flow.fixture.ts", import.meta.url));
    expect(await schedules()).toEqual({});
    await t.post("/api/deployments/rollback");
    expect(Object.keys(await schedules()).sort()).toEqual(["all", "last", "nightly", "none"]);
  });
});
