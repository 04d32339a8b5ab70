import { expect, test } from "vitest";
import { engines, startLedger, startTestServer } from "../harness/index.ts";
import { dedicate, startRelay, startRunner } from "./runner.ts";

const COUNT = 300;

test.for(engines)("on %s, a run's remote steps share one connection, and outlive a cut", async (engine, context) => {
  const [server, ledger] = await Promise.all([startTestServer({ engine }), startLedger()]);
  const runner = await startRunner({ STEPWELL_BUNDLE_ORIGINS: server.url });
  const gpu = await startRelay(runner.url);
  context.onTestFinished(async () => void (await Promise.all([server, ledger, runner, gpu].map((it) => it.close()))));
  const t = await server.createTenant();
  await dedicate(server, t, [runner, { url: gpu.url, machines: ["gpu"] }]);
  await t.deploy(new URL("./fan-out.fixture.ts", import.meta.url));

  const release = ledger.hold("part");
  const { id } = await t.trigger("fanOut", { ledger: ledger.url, count: COUNT });
  await ledger.reached("part", COUNT);
  expect(gpu.connections).toBe(1);
  gpu.cut();
  release();
  expect((await t.ended(id)).output).toEqual(Array.from({ length: COUNT }, (_, n) => n));
  expect(ledger.count("part")).toBe(COUNT);
});
