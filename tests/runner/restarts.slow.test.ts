import { describe, expect, test } from "vitest";
import { engines, signal, startLedger, startTestServer, type TestTenant, until } from "../harness/index.ts";
import { dedicate, startRelay, startRunner } from "./runner.ts";

const fixture = new URL("./workflows.fixture.ts", import.meta.url);
/** One more than the losses that make a step a suspect. */
const RESTARTS = 4;

/** Restarts under a step that outlasts every drain, and checks that it still runs in its version's shared process. */
async function expectNoSuspect(tenant: TestTenant, restart: () => Promise<void>): Promise<void> {
  const ledger = await startLedger();
  try {
    await tenant.deploy(fixture);
    const release = ledger.hold("long:first");
    const { id } = await tenant.trigger("held", { ledger: ledger.url, name: "long" });
    for (let times = 1; times <= RESTARTS; times++) {
      await ledger.reached("long:first", times);
      await tenant.reaches(id, (run) => run.steps.started > 0);
      await restart();
    }
    await ledger.reached("long:first", RESTARTS + 1);
    release();
    const { first, second } = (await tenant.ended(id)).output as any;
    expect(first).toMatchObject({ attempt: 1, times: RESTARTS + 1, pid: second.pid });
    expect(JSON.stringify(await tenant.get(`/api/runs/${id}/journal`))).not.toContain('"remote"');
  } finally {
    ledger.close();
  }
}

describe("clean restarts make no suspect of a long step", { timeout: 180_000 }, () => {
  test.for(engines)("of serve, on %s", async (engine, { onTestFinished }) => {
    const server = await startTestServer({ engine, env: { STEPWELL_DRAIN_MS: "200" } });
    onTestFinished(() => server.close());
    await expectNoSuspect(await server.createTenant(), async () => {
      expect(await server.stop()).toBe(0);
      await server.start();
    });
  });

  test.for(["its deadline", "a second signal"])("of a runner whose drain ends by %s", async (end, context) => {
    const server = await startTestServer();
    const env = { STEPWELL_BUNDLE_ORIGINS: server.url, STEPWELL_DRAIN_MS: end === "its deadline" ? "200" : "" };
    let runner = await startRunner(env);
    const relay = await startRelay(runner.url);
    context.onTestFinished(async () => {
      relay.close();
      await Promise.all([runner.close(), server.close()]);
    });
    const tenant = await server.createTenant();
    await dedicate(server, tenant, [relay]);
    await expectNoSuspect(tenant, async () => {
      signal(runner.pid, "SIGTERM");
      if (end === "a second signal") {
        await until(async () => (await runner.api.request("GET", "/health")).status === 503);
        signal(runner.pid, "SIGTERM");
      }
      await runner.exited;
      runner = await startRunner(env);
      relay.target = runner.url;
    });
  });
});
