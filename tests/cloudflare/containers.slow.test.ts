import { sha256Hex, signatureHeaders } from "@stepwell/sdk/wire";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { type Ledger, signal, startLedger, type TestServer, type TestTenant, until } from "../harness/index.ts";
import type { Instance } from "./home/container-host.ts";
import { command, startCloudflare } from "./home/index.ts";

const IDLE_SECONDS = 3;
const SIGTERM = 15;
const CLEAN = { status: "completed", output: "a1 b1 c1" };

// These tests mostly wait for a container to fall asleep.
vi.setConfig({ maxConcurrency: 12 });

let server: TestServer;
let ledger: Ledger;

beforeAll(async () => {
  const env = { STEPWELL_DROWSY_SECONDS: String(IDLE_SECONDS), STEPWELL_RUNNER_CAPACITY: "4" };
  [server, ledger] = await Promise.all([startCloudflare({ env }), startLedger()]);
});
afterAll(async () => {
  ledger?.close();
  await server?.close();
});

async function tenantNamed(name: string) {
  const tenant = await server.createTenant(name);
  await tenant.deploy(new URL("./workflows.fixture.ts", import.meta.url));
  return tenant;
}

async function containersOf({ tenant }: TestTenant): Promise<Instance[]> {
  return (await command(server, "list")).filter(({ name }: Instance) => name.startsWith(`${tenant}/`));
}

const awake = async (tenant: TestTenant) => (await containersOf(tenant)).filter(({ running }) => running);
const asleep = (tenant: TestTenant) => until(async () => (await awake(tenant)).length === 0);

/** Starts a run, and gives it once its second step is running. That step ends on `release`. */
async function heldRun(tenant: TestTenant, tag: string, machine?: string) {
  const release = ledger.hold(`${tag}:b`);
  const { id } = await tenant.trigger("chain", { ledger: ledger.url, tag, machine });
  await ledger.reached(`${tag}:b`);
  return { id, release };
}

describe.concurrent("a tenant's containers", () => {
  test("hold no secret that is good anywhere else", async () => {
    const tenants = await Promise.all([tenantNamed("north"), tenantNamed("south")]);
    const runs = await Promise.all(tenants.map((tenant) => heldRun(tenant, tenant.tenant)));
    const [north, south] = await Promise.all(tenants.map(async (tenant) => (await awake(tenant))[0]!));
    expect(Object.keys(north!.env).sort()).toEqual([
      "STEPWELL_BUNDLE_ORIGINS",
      "STEPWELL_RUNNER_CAPACITY",
      "STEPWELL_RUNNER_SECRET",
    ]);
    const askSouthWith = async ({ env }: Instance) => {
      const request = { method: "GET", path: "/status", bodySha256: sha256Hex("") };
      const headers = signatureHeaders(env.STEPWELL_RUNNER_SECRET!, request);
      return (await fetch(`http://127.0.0.1:${south!.port}/status`, { headers })).status;
    };
    expect([await askSouthWith(south!), await askSouthWith(north!)]).toEqual([200, 401]);
    for (const { release } of runs) release();
  });

  test("stay up while a step outlasts the idle time, then sleep, and wake for the next run", async () => {
    const tenant = await tenantNamed("drowsy-patient");
    const { id, release } = await heldRun(tenant, "long");
    const [{ pid }] = (await awake(tenant)) as [Instance];
    await new Promise((resolve) => setTimeout(resolve, 2.5 * IDLE_SECONDS * 1000));
    expect(await awake(tenant)).toMatchObject([{ pid, signals: [] }]);
    release();
    expect(await tenant.ended(id)).toMatchObject(CLEAN);
    expect(ledger.count("long:b")).toBe(1);
    await asleep(tenant);
    expect((await containersOf(tenant)).at(-1)).toMatchObject({ pid, signals: [SIGTERM], exitCode: 0 });
    expect(await tenant.run("chain", { ledger: ledger.url, tag: "next" })).toMatchObject(CLEAN);
  });

  test.for([undefined, "standard-2"])("sleep after a dispatch is cut short (machine %s)", async (machine) => {
    const tenant = await tenantNamed(`drowsy-aborted-${machine}`);
    const { id } = await heldRun(tenant, tenant.tenant, machine);
    await tenant.post(`/api/runs/${id}/cancel`);
    expect(await tenant.ended(id)).toMatchObject({ status: "cancelled" });
    await asleep(tenant);
  });

  test("grow with load, in slot order", async () => {
    const tenant = await tenantNamed("busy");
    const slots = async () => [...new Set((await containersOf(tenant)).map(({ name }) => name.split("/")[1]))];
    const runs = [await heldRun(tenant, "busy-0")];
    expect(await slots()).toEqual(["0"]);
    for (const tag of ["busy-1", "busy-2", "busy-3"]) runs.push(await heldRun(tenant, tag));
    expect((await slots()).slice(0, 2)).toEqual(["0", "1"]);
    expect((await slots()).length).toBeLessThanOrEqual(3);
    for (const { release } of runs) release();
    for (const { id } of runs) expect(await tenant.ended(id)).toMatchObject(CLEAN);
  });

  test("are of the instance type that a step names", async () => {
    const tenant = await tenantNamed("heavy");
    const run = await tenant.run("chain", { ledger: ledger.url, tag: "heavy", machine: "standard-4" });
    expect(run).toMatchObject(CLEAN);
    const classes = new Set((await containersOf(tenant)).map(({ className }) => className));
    expect([...classes]).toEqual(["Standard1Runner", "Standard4Runner"]);
    const { id } = await tenant.trigger("chain", { ledger: ledger.url, tag: "gpu", machine: "gpu" });
    await tenant.reaches(id, (waiting) => waiting.waitingOn?.message.includes('the machine "gpu"'));
  });

  test.for([
    ["SIGTERM", 1],
    ["SIGKILL", 2],
  ] as const)("may get %s mid-step, and the run spends no attempt", async ([name, times]) => {
    const tenant = await tenantNamed(name.toLowerCase());
    const { id, release } = await heldRun(tenant, name);
    const [{ pid, port }] = (await awake(tenant)) as [Instance];
    signal(pid, name);
    await until(async () => !(await fetch(`http://127.0.0.1:${port}/health`).catch(() => undefined))?.ok);
    release();
    expect(await tenant.ended(id)).toMatchObject(CLEAN);
    expect(["a", "b", "c"].map((step) => ledger.count(`${name}:${step}`))).toEqual([1, times, 1]);
  });

  test("outlive a restart of their object and of the run's: the step runs once, and they still sleep", async () => {
    const tenant = await tenantNamed("drowsy-restarted");
    const { id, release } = await heldRun(tenant, "restarted");
    await fetch(`${server.url}/test/restart`);
    for (const object of [id, "Restarting drowsy-restarted/"])
      await until(() => server.logs.some((line) => line.startsWith("Restarting") && line.includes(object)));
    release();
    expect(await tenant.ended(id)).toMatchObject(CLEAN);
    expect(ledger.count("restarted:b")).toBe(1);
    await asleep(tenant);
    expect(server.logs.filter((line) => line.includes("ContainerProxy"))).toEqual([]);
  });

  test("of a dedicated fleet are its own, are not woken by a health check, and change with its secret", async () => {
    const tenant = await tenantNamed("dedicated");
    await server.operator.post("/api/fleets", {
      id: "own",
      target: { kind: "containers", binding: "RUNNERS_ON_BASIC" },
    });
    await server.operator.call("PATCH", "/api/tenants/dedicated", { fleet: "own" });
    const health = async () => (await server.operator.get("/api/fleets/own")).health;
    const basic = async () => (await containersOf(tenant)).filter(({ className }) => className === "BasicRunner");
    expect([await health(), await basic()]).toEqual([[], []]);

    const { id, release } = await heldRun(tenant, "own");
    expect(await health()).toMatchObject([{ runner: "dedicated/default/0", status: "up", executing: 1 }]);
    release();
    expect(await tenant.ended(id)).toMatchObject(CLEAN);
    await server.operator.call("PATCH", "/api/fleets/own", { secret: "a-new-secret-for-the-fleet" });
    expect(await tenant.run("chain", { ledger: ledger.url, tag: "rotated" })).toMatchObject(CLEAN);
    const [before, after] = [(await basic())[0]!, (await basic()).at(-1)!];
    expect(after.env.STEPWELL_RUNNER_SECRET).not.toBe(before.env.STEPWELL_RUNNER_SECRET);
  });

  test.for([
    ["drowsy-hasty", "You are requesting too many containers per second"],
    ["drowsy-crowded", "There is no container instance that can be provided to this Durable Object"],
  ] as const)(
    "that cannot start (%s) make the run wait, spend no attempt and are not all tried",
    async ([name, reason]) => {
      const tenant = await tenantNamed(name);
      await asleep(tenant);
      await command(server, "refuse", { tenant: name, reason });
      const { id } = await tenant.trigger("chain", { ledger: ledger.url, tag: name });
      await tenant.reaches(id, (run) => run.waitingOn?.message.includes("503"));
      const failures = await until(() => {
        const lines = server.logs.filter((line) => line.includes("could not be reached") && line.includes(`"${name}/`));
        return lines.length >= 2 && lines;
      });
      for (const line of failures) expect(line).toMatch(new RegExp(`"${name}/[01]/.*${reason}`, "i"));
      await command(server, "refuse", { tenant: name });
      expect(await tenant.ended(id)).toMatchObject(CLEAN);
      expect(ledger.count(`${name}:a`)).toBe(1);
    },
  );
});
