import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { type Ledger, startLedger, startTestServer, stillAlive, type TestServer, until } from "../harness/index.ts";

const fixture = new URL("./workflows.fixture.ts", import.meta.url);
const otherVersion = new URL("./other-version.fixture.ts", import.meta.url);

let server: TestServer;
let ledger: Ledger;
beforeAll(async () => {
  ledger = await startLedger();
  server = await startTestServer({
    env: { STEPWELL_TENANT_MEMORY_MB: "200", STEPWELL_ABORT_GRACE_MS: "500" },
  });
});
afterAll(async () => {
  await server.close();
  ledger.close();
});

async function newTenant() {
  const tenant = await server.createTenant();
  await tenant.deploy(fixture);
  const output = async (id: string, input?: unknown): Promise<any> => (await tenant.run(id, input)).output;
  return Object.assign(tenant, { output });
}

/** A run whose first step is in flight, with one attempt to spend. */
async function bystander(tenant: Awaited<ReturnType<typeof newTenant>>, name = `${tenant.tenant}-bystander`) {
  const release = ledger.hold(`${name}:first`);
  const { id } = await tenant.trigger("held", { ledger: ledger.url, name });
  await ledger.reached(`${name}:first`);
  return async (): Promise<any> => {
    release();
    const { status, output } = await tenant.ended(id);
    expect(status).toBe("completed");
    return output;
  };
}

const pidsOf = (name: string) =>
  ledger.entries.filter((entry) => entry.startsWith(`${name}:pid:`)).map((entry) => Number(entry.split(":").at(-1)));

describe.concurrent("a step that takes its process down", () => {
  test.for([
    ["exit", /exited with code 7/],
    ["heap", /ran out of memory/],
    ["buffers", /ran out of memory. Its size is \d+ MB; the limit is 200/],
    ["uncaught", /uncaught exception: Error: Declined: in a timer.*helper\.fixture\.ts:2/s],
  ] as const)(
    "by %s fails at its attempt limit with that reason, and another run spends nothing",
    async ([harm, reason]) => {
      const tenant = await newTenant();
      const finish = await bystander(tenant);
      const run = await tenant.run("harmful", { ledger: ledger.url, name: harm, harm });
      expect(run).toMatchObject({ status: "failed", error: { message: expect.stringMatching(reason) } });
      expect([ledger.count(`${harm}:2`) > 0, ledger.count(`${harm}:3`)]).toEqual([true, 0]);
      expect((await finish()).first.attempt).toBe(1);
    },
  );

  test("by blocking is killed at its timeout, and another run spends nothing", async () => {
    const tenant = await newTenant();
    const finish = await bystander(tenant);
    const run = await tenant.run("harmful", { ledger: ledger.url, name: "block", harm: "block", timeout: "3s" });
    expect(run).toMatchObject({ status: "failed", error: { code: "TIMEOUT" } });
    expect((await finish()).first.attempt).toBe(1);
    await until(() => stillAlive(pidsOf("block")).length === 0);
  });
});

describe.concurrent("a cancelled step that will not end", () => {
  test.for(["deaf", "block"])("(%s) loses its process", async (harm) => {
    const tenant = await newTenant();
    const name = `cancelled-${harm}`;
    const { id } = await tenant.trigger("harmful", { ledger: ledger.url, name, harm });
    await until(() => pidsOf(name).length > 0);
    await tenant.post(`/api/runs/${id}/cancel`);
    expect((await tenant.ended(id)).status).toBe("cancelled");
    await until(() => stillAlive(pidsOf(name)).length === 0);
    expect(pidsOf(name)).toHaveLength(1);
  });
});

describe.concurrent("tenant processes", () => {
  test("one with a step that outlives its timeout is retired once the other steps in it have finished", async () => {
    const tenant = await newTenant();
    const finish = await bystander(tenant);
    const { pid } = await tenant.output("place");
    const run = await tenant.run("harmful", { ledger: ledger.url, name: "deaf", harm: "deaf", timeout: "300ms" });
    expect(run.error?.code).toBe("TIMEOUT");
    await until(async () => (await tenant.output("place")).pid !== pid);
    const { first, second } = await finish();
    expect(first).toMatchObject({ pid, times: 1 });
    expect(second).toMatchObject({ attempt: 1, times: 1 });
    expect(second.pid).not.toBe(pid);
    await until(() => stillAlive([pid]).length === 0);
  });

  test("one is reused while warm, and isolate gives a fresh one that ends with its work", async () => {
    const tenant = await newTenant();
    const pid = async (id: string, input?: object) => (await tenant.output(id, input)).pid;
    const shared = await pid("place");
    const fresh = [await pid("alone"), await pid("alone"), await pid("place", { isolate: true })];
    expect(await pid("place")).toBe(shared);
    expect(new Set([shared, ...fresh]).size).toBe(4);
    await until(() => stillAlive(fresh).length === 0);
  });

  test("one that a step is blocking gets no new runs", async () => {
    const tenant = await newTenant();
    const { id } = await tenant.trigger("harmful", { ledger: ledger.url, name: "busy", harm: "block" });
    await until(() => pidsOf("busy").length > 0);
    // The first few may be sent to it before the supervisor notices.
    const other = await until(async () => (await tenant.post("/api/runs?wait=1s", { workflowId: "place" })).output);
    expect(pidsOf("busy")).not.toContain(other.pid);
    expect(stillAlive(pidsOf("busy"))).toHaveLength(1);
    await tenant.post(`/api/runs/${id}/cancel`);
  });

  test("bundles A, B and A with the same workflow id run as A, B and A", async () => {
    const tenant = await server.createTenant();
    const outputs = [];
    for (const file of [fixture, otherVersion, fixture]) {
      await tenant.deploy(file);
      outputs.push((await tenant.run("which")).output);
    }
    expect(outputs).toEqual(["A", "B", "A"]);
  });

  test("a change of variables reaches new executions, and disturbs none under way", async () => {
    const tenant = await newTenant();
    await tenant.post("/api/variables", { variables: { TOKEN: "first-token" } });
    const finish = await bystander(tenant);
    const before = await tenant.output("variable");
    await tenant.post("/api/variables", { variables: { TOKEN: "second-token" } });
    expect([before.token, (await tenant.output("variable")).token]).toEqual(["first-token", "second-token"]);
    expect((await finish()).first).toMatchObject({ pid: before.pid, times: 1 });
    await until(() => stillAlive([before.pid]).length === 0);
  });

  test("console output goes to the run that made it, stacks name the source, and variables are masked", async () => {
    const tenant = await newTenant();
    await tenant.post("/api/variables", { variables: { TOKEN: "sk_live_4242" } });
    for (const [name, run] of await Promise.all(
      ["ann", "bob"].map(async (name) => [name, await tenant.run("chatty", { name })] as const),
    )) {
      const { logs } = await tenant.get(`/api/runs/${run.id}/logs`);
      expect(logs).toMatchObject([
        { level: "info", message: `body of ${name}` },
        { level: "warn", message: `${name} { token: '***' }`, step: "talk" },
        { message: "data", data: { token: "***" } },
        {
          level: "error",
          message: expect.stringMatching(`Unhandled.*forgotten by ${name}\\n.*workflows\\.fixture\\.ts:`),
        },
      ]);
      expect(run.error).toMatchObject({
        message: "Declined: *** and ***",
        stack: expect.stringMatching(/helper\.fixture\.ts:2:\d+/),
      });
      expect(JSON.stringify(await tenant.get(`/api/runs/${run.id}/journal`))).not.toContain("sk_live");
    }
    await until(() => server.logs.some((line) => line.includes("raw ***")));
    expect(server.logs.join()).not.toContain("sk_live");
  });

  test.for(["timer", "promise", "fetch", "child"])(
    "a body that races a wait against its own %s goes on",
    async (kind) => {
      const tenant = await newTenant();
      if (kind === "fetch") {
        const release = ledger.hold("ordinary");
        void ledger.reached("ordinary").then(() => setTimeout(release, 3000));
      }
      // Where the wall forbids subprocesses there is nothing to wait for.
      const expected = kind === "child" && process.getuid?.() !== 0 ? { status: "failed" } : { output: kind };
      expect(await tenant.run("racing", { ledger: ledger.url, kind })).toMatchObject(expected);
    },
  );
});

describe.concurrent("the quota of executing runs", () => {
  test("queues the rest with the reason, holds no other tenant up, and lets a parent wait for its child", async () => {
    const [tenant, other] = await Promise.all([newTenant(), newTenant()]);
    await server.operator.call("PATCH", `/api/tenants/${tenant.tenant}`, { quotas: { executingRuns: 1 } });
    const finish = await bystander(tenant);
    const queued = await tenant.trigger("parent");
    await tenant.reaches(queued.id, (run) => JSON.stringify(run.waitingOn).includes("quota of 1 executing runs"));
    expect(await other.output("parent")).toBe("A");
    await finish();
    expect((await tenant.ended(queued.id)).output).toBe("A");
  });
});
