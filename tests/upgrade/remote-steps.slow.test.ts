import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startLedger, startTestServer, until } from "../harness/index.ts";
import { dedicate, startRunner } from "../runner/runner.ts";
import { releases, unpack } from "./releases.ts";

/** A server with a default runner and one for the machine "gpu". Each side is given its release's `dist`, or is today's. */
async function startPlatform(dists: { server?: string; runner?: string }) {
  const server = await startTestServer({ program: dists.server && join(dists.server, "cli.js") });
  const newRunner = () => startRunner({ STEPWELL_BUNDLE_ORIGINS: server.url }, { dist: dists.runner });
  const [main, gpu, ledger, t] = await Promise.all([newRunner(), newRunner(), startLedger(), server.createTenant()]);
  await dedicate(server, t, [main, { url: gpu.url, machines: ["gpu"] }]);
  await t.deploy(new URL("./remote-steps.fixture.ts", import.meta.url));
  return {
    ...{ server, main, gpu, ledger, t },
    trigger: (name: string) => t.trigger(name, { ledger: ledger.url, name }),
    step: (runId: string, address: string) => t.get(`/api/runs/${runId}/step?address=${address}`),
    close: () => Promise.all([server.close(), main.close(), gpu.close(), ledger.close()]),
  };
}

describe.for(releases)("in a rollout from %s", (archive) => {
  describe.for(["runner", "server"] as const)("while the %s is the older", (older) => {
    let platform: Awaited<ReturnType<typeof startPlatform>>;
    beforeAll(async () => {
      platform = await startPlatform({ [older]: unpack(archive) });
    });
    afterAll(() => platform.close());

    test("a step runs on its machine, or in its own process, after a long journal", async () => {
      const { t, trigger, main, gpu } = platform;
      const { output } = await t.ended((await trigger("placed")).id);
      expect(output).toMatchObject({
        here: { runner: main.pid, length: 2_100_000 },
        gpu: { runner: gpu.pid, length: 2_100_000 },
        alone: { runner: main.pid, length: 2_100_000 },
      });
      expect(output).toSatisfy(({ here, alone }) => here.pid !== alone.pid);
    });

    test("a cancel aborts a remote step, records its result, and compensates remotely", async () => {
      const { t, trigger, step, ledger } = platform;
      const { id } = await trigger("abortable");
      await ledger.reached("abortable:begun");
      await t.post(`/api/runs/${id}/cancel`);
      expect((await t.ended(id)).status).toBe("cancelled");
      expect(await step(id, "work")).toMatchObject({ output: "aborted" });
      expect(ledger.count("abortable:undone")).toBe(1);
    });

    // Today's runner does not call such a step at all.
    test.runIf(older === "runner")("a remote step that begins after the cancel is aborted too", async () => {
      const { t, trigger, step, ledger } = platform;
      const release = ledger.hold("slowToBegin:replay");
      const { id } = await trigger("slowToBegin");
      await ledger.reached("slowToBegin:replay");
      await t.post(`/api/runs/${id}/cancel`);
      release();
      expect((await t.ended(id)).status).toBe("cancelled");
      expect(await step(id, "work")).toMatchObject({ output: "aborted" });
    });

    test("after a crash the steps are repeated remotely, and only a death alone spends an attempt", async () => {
      const { t, trigger, ledger } = platform;
      const release = ledger.hold("crashing:sibling");
      const { id } = await trigger("crashing");
      await ledger.reached("crashing:fatal", 3);
      release();
      expect((await t.ended(id)).output).toEqual([1, 2]);
    });
  });

  test.for([
    ["goes on, on today's runner", { isServerOlder: true, isRunnerOlder: false, call: 1 }],
    ["is repeated for free, on the older runner", { isServerOlder: true, isRunnerOlder: true, call: 2 }],
    [
      "goes on, on the older runner, if today's server began it",
      { isServerOlder: false, isRunnerOlder: true, call: 1 },
    ],
  ] as const)("when today's server takes over, a remote step in flight %s", async ([, row], { onTestFinished }) => {
    const dist = unpack(archive);
    const { server, t, trigger, ledger, close } = await startPlatform({
      server: row.isServerOlder ? dist : undefined,
      runner: row.isRunnerOlder ? dist : undefined,
    });
    onTestFinished(async () => void (await close()));
    const release = ledger.hold("held:work");
    const { id } = await trigger("held");
    await ledger.reached("held:work");
    await until(async () => (await t.get(`/api/runs/${id}/logs`)).logs.length > 0);
    server.program = undefined;
    await server.restart();
    release();
    expect((await t.ended(id)).output).toEqual({ attempt: 1, call: row.call });
  });
});
