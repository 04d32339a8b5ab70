import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import {
  buildBundle,
  engines,
  type Ledger,
  signal,
  startLedger,
  startTestServer,
  type TestServer,
  temporaryFolder,
  until,
} from "../harness/index.ts";
import { dedicate, startRelay, startRunner, type TestRunner } from "./runner.ts";

const fixture = new URL("./workflows.fixture.ts", import.meta.url);
const otherVersion = new URL("./other-version.fixture.ts", import.meta.url);

/** Longer than a connection may be silent, with the beat that notices it. */
const PAST_EVERY_TIMEOUT_MS = 21_000;

const ways = [
  ["in its execution", {}],
  ["sent out by itself", { isolate: true }],
] as const;

// The longest of these tests do nothing but wait, for a silence to be noticed.
vi.setConfig({ maxConcurrency: 16 });

let ledger: Ledger;
const servers = new Map<string, TestServer>();
/** One runner that no test disturbs. */
let steady: TestRunner;
const opened: Array<{ close(): unknown }> = [];
beforeAll(async () => {
  ledger = await startLedger();
  await Promise.all(engines.map(async (engine) => servers.set(engine, await startTestServer({ engine }))));
  steady = await keep(startRunner({ STEPWELL_BUNDLE_ORIGINS: [...servers.values()].map(({ url }) => url).join() }));
});
afterAll(async () => {
  await Promise.all([...opened, ...servers.values()].map((thing) => thing.close()));
  ledger.close();
});

async function keep<T extends { close(): unknown }>(starting: Promise<T>): Promise<T> {
  const thing = await starting;
  opened.push(thing);
  return thing;
}

describe.concurrent.each(engines)("on %s", (engine) => {
  const server = () => servers.get(engine)!;
  const newRunner = (env = {}) => keep(startRunner({ STEPWELL_BUNDLE_ORIGINS: server().url, ...env }));

  async function tenantOn(runners: Array<{ url: string; machines?: string[] }>) {
    const tenant = await server().createTenant();
    await dedicate(server(), tenant, runners);
    await tenant.deploy(fixture);
    const name = `${engine}-${tenant.tenant}`;
    return Object.assign(tenant, {
      /** Starts a run, and gives it once its first step is in flight. */
      async hold(input: object = {}) {
        const release = ledger.hold(`${name}:first`);
        const { id } = await tenant.trigger("held", { ledger: ledger.url, name, ...input });
        await ledger.reached(`${name}:first`);
        return { id, release, name, output: async (): Promise<any> => (await tenant.ended(id)).output };
      },
      waitsFor: (id: string, words: string) =>
        tenant.reaches(id, (run) => JSON.stringify(run.waitingOn).includes(words)),
    });
  }

  /** A fleet of two, with a step in flight on the one that the test may harm. */
  async function twoRunners() {
    const busy = await newRunner();
    const tenant = await tenantOn([busy]);
    const run = await tenant.hold();
    const target = { kind: "http", runners: [{ url: busy.url }, { url: steady.url }] };
    await server().operator.call("PATCH", `/api/fleets/of-${tenant.tenant}`, { target });
    return { tenant, run, busy, spare: steady };
  }

  test("a silent step outlasts every timeout and a cut connection, runs once, and its result lands", async () => {
    await Promise.all(
      ways.map(async ([way, options]) => {
        const relay = await keep(startRelay(steady.url));
        const run = await (await tenantOn([relay])).hold({ options, blockMs: PAST_EVERY_TIMEOUT_MS });
        relay.cut();
        run.release();
        expect((await run.output()).first, way).toMatchObject({ attempt: 1, times: 1 });
      }),
    );
  });

  test("a runner that freezes is replaced, and what it reports once it thaws is refused", async () => {
    const { tenant, run, busy, spare } = await twoRunners();
    const frozen = busy.pids();
    for (const pid of frozen) signal(pid, "SIGSTOP");
    const releaseSecond = ledger.hold(`${run.name}:second`);
    run.release();
    await ledger.reached(`${run.name}:second`);
    // The step returns first, so that its stale result is waiting for the supervisor when that thaws.
    for (const pid of frozen) if (pid !== busy.pid) signal(pid, "SIGCONT");
    await ledger.reached(`${run.name}:first:on ${busy.pid}`);
    signal(busy.pid, "SIGCONT");
    // The supervisor has a turn in which to send the result.
    await busy.status();
    releaseSecond();
    expect(await run.output()).toMatchObject({
      first: { runner: spare.pid, attempt: 1, times: 2 },
      second: { runner: spare.pid, times: 1 },
    });
    expect(ledger.count(`${run.name}:second`)).toBe(1);
    expect((await tenant.get(`/api/runs/${run.id}/steps`)).steps[0].output.runner).toBe(spare.pid);
  });

  test("a runner that is killed mid-step costs no attempt", async () => {
    const { run, busy, spare } = await twoRunners();
    await busy.close();
    run.release();
    expect((await run.output()).first).toMatchObject({ runner: spare.pid, attempt: 1 });
  });

  test("while a dedicated fleet is down its runs wait and say why, and never go to the shared one", async () => {
    const relay = await keep(startRelay(steady.url));
    const tenant = await tenantOn([relay]);
    relay.target = undefined;
    relay.cut();
    const { id } = await tenant.trigger("place");
    const { waitingOn } = await tenant.waitsFor(id, `of-${tenant.tenant}`);
    expect(JSON.stringify(waitingOn)).not.toContain(new URL(relay.url).host);
    relay.target = steady.url;
    expect((await tenant.ended(id)).output).toMatchObject({ runner: steady.pid });
  });

  test("machine picks a pool, and a step whose pool is missing waits and names it", async () => {
    const large = await newRunner();
    const tenant = await tenantOn([steady, { url: large.url, machines: ["standard-4"] }]);
    expect((await tenant.run("place")).output).toMatchObject({ runner: steady.pid });
    expect((await tenant.run("place", { machine: "standard-4" })).output).toMatchObject({ runner: large.pid });
    await tenant.waitsFor((await tenant.trigger("place", { machine: "gpu" })).id, "gpu");
  });

  test("a step runs once through a restart of the server, and the run ends on its version after a deploy", async () => {
    const own = await keep(startTestServer({ engine }));
    const tenant = await own.createTenant();
    await dedicate(own, tenant, [await newRunner({ STEPWELL_BUNDLE_ORIGINS: own.url })]);
    await tenant.deploy(fixture);
    const name = `${engine}-restart`;
    const release = ledger.hold(name);
    const { id } = await tenant.trigger("napping", { ledger: ledger.url, name });
    await ledger.reached(name);
    await own.kill();
    release();
    await own.start();
    await tenant.reaches(id, "waiting");
    await tenant.deploy(otherVersion);
    await tenant.post(`/api/runs/${id}/signals`, { name: "wake" });
    expect((await tenant.ended(id)).output).toEqual({ attempt: 1, code: "A" });
    expect(ledger.count(name)).toBe(1);
  });

  // The rest is up to the runner, so one engine is enough.
  if (engine !== "sqlite") return;

  test("on SIGTERM a runner takes nothing new, finishes its step, hands the run on and exits", async () => {
    const { tenant, run, busy, spare } = await twoRunners();
    signal(busy.pid, "SIGTERM");
    await until(async () => (await busy.api.request("GET", "/health")).status === 503);
    expect((await tenant.run("place")).output).toMatchObject({ runner: spare.pid });
    const { health } = await server().operator.get(`/api/fleets/of-${tenant.tenant}`);
    expect(health).toContainEqual(expect.objectContaining({ runner: busy.url, status: "draining", executing: 1 }));
    run.release();
    expect(await run.output()).toMatchObject({
      first: { runner: busy.pid, times: 1 },
      second: { runner: spare.pid, times: 1 },
    });
    expect(await busy.exited).toBe(0);
  });

  test("a runner with fixed code runs its version, and a run on another waits and says why", async () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, "bundle.mjs"), await buildBundle(fixture));
    const fixed = await newRunner({ WORKFLOW_BUNDLE: join(folder, "bundle.mjs"), STEPWELL_BUNDLE_ORIGINS: "" });
    rmSync(folder, { recursive: true });
    const tenant = await server().createTenant();
    const other = await tenant.deploy(otherVersion);
    const { version } = await tenant.deploy(fixture);
    await dedicate(server(), tenant, [fixed]);
    expect((await tenant.run("place")).output).toMatchObject({ runner: fixed.pid });
    const { id } = await tenant.trigger("which", undefined, { workflowVersion: other.version });
    const { waitingOn } = await tenant.reaches(id, (run) => JSON.stringify(run.waitingOn).includes("built in"));
    expect(JSON.stringify(waitingOn)).toContain(`version ${version} built in, and the run needs ${other.version}`);
  });
});
