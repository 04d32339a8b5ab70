import { spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "vitest";
import { engines, lacks, startLedger, startTestServer, temporaryFolder, until } from "../harness/index.ts";

const unshare = ["unshare", ...(process.getuid?.() === 0 ? [] : ["--map-root-user"]), "--mount"];
const canMount = spawnSync(unshare[0]!, [...unshare.slice(1), "mount", "-t", "tmpfs", "tmpfs", "/mnt"]).status === 0;

describe.skipIf(lacks("a mount namespace of their own (unshare --mount)", canMount))("a full disk", () => {
  test.concurrent.for(engines)("on %s gives 503, loses nothing, and ends when there is room", async (engine, t) => {
    const { expect } = t;
    const disk = temporaryFolder();
    const ledger = await startLedger();
    const server = await startTestServer({
      engine,
      data: join(disk, "data"),
      env: { STEPWELL_ISOLATION: "none" },
      // Only the server sees this small disk, and it goes when the server does.
      launcher: [...unshare, "sh", "-c", 'mount -t tmpfs -o size=24m tmpfs "$0" && exec "$@"', disk, process.execPath],
    });
    t.onTestFinished(async () => {
      ledger.close();
      await server.close();
      rmSync(disk, { recursive: true });
    });
    const tenant = await server.createTenant();
    await tenant.deploy(new URL("./workflows.fixture.ts", import.meta.url));
    const release = ledger.hold("held:b");
    const working = await tenant.trigger("chain", { ledger: ledger.url, tag: "held" });
    await ledger.reached("held:b");

    const ballast = `/proc/${server.pids().server}/root${disk}/ballast`;
    expect(() => writeFileSync(ballast, Buffer.alloc(25 * 2 ** 20))).toThrow(/ENOSPC/);

    // A write-ahead log may have room left inside it, so the first few can still be stored.
    const input = "x".repeat(50_000);
    const accepted: string[] = [];
    const refused: string[] = [];
    for (let i = 0; refused.length < 3; i++) {
      const runId = `run-${i}`;
      const answer = await tenant.request("POST", "/api/runs", { body: { workflowId: "echo", input, runId } });
      if (answer.status === 200) accepted.push(runId);
      else {
        expect(answer).toMatchObject({ status: 503, body: { error: "unavailable" } });
        refused.push(runId);
      }
      expect(i).toBeLessThan(500);
    }
    const failures = () => server.logs.filter((line) => /full|no space|I\/O/i.test(line)).length;
    await until(() => failures() > 0);
    release();

    rmSync(ballast);
    expect(await tenant.ended(working.id)).toMatchObject({ status: "completed", output: "a1 b1 c1" });
    expect(ledger.entries).toEqual(["held:a", "held:b", "held:c"]);
    for (const id of accepted) expect((await tenant.ended(id)).output === input).toBe(true);
    for (const runId of refused) expect((await tenant.run("echo", input, { runId })).output === input).toBe(true);
    const completed = async () => (await tenant.get("/api/runs?status=completed&limit=1000")).runs.length;
    await until(async () => (await completed()) === 1 + accepted.length + refused.length);
  });
});
