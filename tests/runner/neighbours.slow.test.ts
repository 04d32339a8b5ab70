import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { type Ledger, startLedger, startTestServer, stillAlive, type TestServer, until } from "../harness/index.ts";

let server: TestServer;
let ledger: Ledger;
beforeAll(async () => {
  [server, ledger] = await Promise.all([startTestServer({ env: { STEPWELL_RUNNER_PROCESSES: "64" } }), startLedger()]);
});
afterAll(async () => {
  await server.close();
  ledger.close();
});

async function newTenant() {
  const tenant = await server.createTenant();
  await tenant.deploy(new URL("./neighbours.fixture.ts", import.meta.url));
  return Object.assign(tenant, {
    /** Triggers runs, and returns a function that gives them once they have ended. */
    async many(count: number, workflowId: string, input: object) {
      const trigger = () => tenant.trigger(workflowId, { ledger: ledger.url, ...input });
      const runs = await Promise.all(Array.from({ length: count }, trigger));
      return (): Promise<any[]> => Promise.all(runs.map(({ id }) => tenant.ended(id)));
    },
  });
}

const pidsOf = (runs: any[]) => new Set(runs.map(({ output }) => output.pid));

describe("a step that kills the process of 40 others is found, and they spend nothing", { timeout: 120_000 }, () => {
  test.for([
    { death: "exit", deaths: 2, processes: 2 },
    { death: "uncaught", deaths: 2, processes: 2 },
    // Seven groups of the first eight, and each of the five that are left.
    { death: "silent", deaths: 3, processes: 12 },
  ])("by $death", async ({ death, deaths, processes }) => {
    const tenant = await newTenant();
    const release = ledger.hold(`beside ${death}`);
    const innocents = await tenant.many(40, "innocent", { name: `beside ${death}` });
    await ledger.reached(`beside ${death}`, 40);
    const run = await tenant.run("culprit", { ledger: ledger.url, name: death, death });
    expect(run.error).toMatchObject({ code: "PROCESS_CRASHED" });
    expect(ledger.count(death)).toBeLessThanOrEqual(deaths);
    release();
    const runs = await innocents();
    expect(runs.map(({ output }) => output?.attempt)).toEqual(Array(40).fill(1));
    expect(pidsOf(runs).size).toBeLessThanOrEqual(processes);
  });
});

describe("a step that computes", { timeout: 120_000 }, () => {
  test.for([
    { ms: 1_500, awaitsFirst: false },
    { ms: 1_500, awaitsFirst: true },
    { ms: 4_000, awaitsFirst: true },
  ])("for $ms ms (after an await: $awaitsFirst) times none of its neighbours out", async (input) => {
    const tenant = await newTenant();
    const { id, error } = await tenant.run("crowded", input);
    expect(error).toBeFalsy();
    expect(JSON.stringify(await tenant.get(`/api/runs/${id}/journal`))).not.toContain('"remote"');
  });

  test.for([
    { how: "at once", slices: [1_300] },
    { how: "after an await", name: "hog", slices: [1_300] },
    { how: "in slices", name: "hog", slices: [300, 300, 300, 300, 300] },
  ])("$how beside others is held to its own timeout", async ({ how, ...input }) => {
    const tenant = await newTenant();
    const release = ledger.hold(how);
    const innocents = await tenant.many(2, "innocent", { name: how });
    await ledger.reached(how, 2);
    const { error } = await tenant.run("hog", { ledger: ledger.url, timeout: "1s", ...input });
    expect(error).toMatchObject({ code: "TIMEOUT" });
    release();
    await innocents();
  });

  test.runIf(availableParallelism() > 1 && existsSync("/proc/self/schedstat"))(
    "spreads a burst over processes, which go once it is over",
    async () => {
      const tenant = await newTenant();
      const runs = await (await tenant.many(12, "hog", { slices: [600] }))();
      const pids = [...pidsOf(runs)];
      expect(pids.length).toBeGreaterThan(1);
      await until(() => stillAlive(pids).length === 1);
    },
  );
});
