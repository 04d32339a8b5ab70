import { afterAll, beforeAll, describe, test } from "vitest";
import { engines, startTestServer, type TestServer } from "../harness/index.ts";

describe.concurrent.each(engines)("a lock at module level, on %s", (engine) => {
  let server: TestServer;
  beforeAll(async () => {
    server = await startTestServer({ engine });
  });
  afterAll(() => server.close());

  async function newTenant() {
    const tenant = await server.createTenant();
    await tenant.deploy(new URL("./shared-state.fixture.ts", import.meta.url));
    return tenant;
  }

  test.for(["p-limit", "async-mutex", "p-queue"])(
    "of %s that a backing-off run held stops neither that run nor later ones",
    async (lock, { expect }) => {
      const t = await newTenant();
      const { id } = await t.trigger("limited", { lock, flaky: true });
      await t.reaches(id, (run) => run.waitingOn?.type === "retry");
      const runs = await Promise.all([t.ended(id), ...Array.from({ length: 10 }, () => t.run("limited", { lock }))]);
      expect(runs.map(({ status, error }) => error ?? status)).toEqual(Array(11).fill("completed"));
    },
  );

  test("that a sleeping run holds stops nobody, and the run can still be checked and woken", async ({ expect }) => {
    const t = await newTenant();
    const { id, workflowVersion } = await t.trigger("holder");
    await t.reaches(id, "waiting");
    expect((await t.run("limited", { lock: "p-limit" })).status).toBe("completed");
    for (const _time of [1, 2]) {
      const { runs } = await t.post("/api/checks", { workflowVersion, filter: { workflowId: ["holder"] } });
      expect(runs).toMatchObject([{ compatible: true }]);
    }
    await t.post(`/api/runs/${id}/signals`, { name: "release", payload: "woken" });
    expect((await t.ended(id)).output).toBe("woken");
  });

  test("that a step waits for is given up too, at no cost in attempts", async ({ expect }) => {
    const t = await newTenant();
    await t.reaches((await t.trigger("holder")).id, "waiting");
    const { id } = await t.trigger("inside");
    await t.reaches(id, (run) => run.steps.started === 1);
    const starved = await t.run("limited", { lock: "p-limit" });
    expect((await t.get(`/api/runs/${starved.id}/logs`)).logs).toMatchObject([
      { level: "warn", message: expect.stringContaining("starting again in a fresh process") },
    ]);
    expect((await t.ended(id)).output).toBe(1);
  });

  test("that is only busy keeps its limit and its process, though a body was dropped there", async ({ expect }) => {
    const t = await newTenant();
    await t.run("sleeper");
    const runs = await Promise.all([1, 2, 3].map(() => t.run("limited", { lock: "p-limit", workMs: 2_500 })));
    const turns = runs.map(({ output }: any) => output).sort((a, b) => a.startedAt - b.startedAt);
    expect(new Set(turns.map(({ pid }) => pid)).size).toBe(1);
    for (const i of [1, 2]) expect(turns[i].startedAt).toBeGreaterThanOrEqual(turns[i - 1].endedAt);
  });

  test("a body that makes no progress says so with the likely cause, and can be cancelled", async ({ expect }) => {
    const t = await newTenant();
    const { id } = await t.trigger("hung");
    const { status, waitingOn } = await t.reaches(id, (run) => run.waitingOn);
    expect({ status, ...waitingOn }).toMatchObject({
      status: "waiting",
      type: "body",
      message: expect.stringMatching(/no progress.*limiter, mutex/),
    });
    await t.post(`/api/runs/${id}/cancel`);
    expect((await t.ended(id)).status).toBe("cancelled");
    expect((await t.get(`/api/runs/${id}/logs`)).logs).toMatchObject([{ message: "refunded" }]);
  });
});
