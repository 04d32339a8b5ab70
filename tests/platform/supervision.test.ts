import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  type Ledger,
  startLedger,
  startTestServer,
  stillAlive,
  type TestServer,
  type TestTenant,
  until,
} from "../harness/index.ts";

let server: TestServer;
let tenant: TestTenant;
let ledger: Ledger;

// The workerd engine has every kind of child.
beforeAll(async () => {
  [server, ledger] = await Promise.all([startTestServer({ engine: "workerd" }), startLedger()]);
  tenant = await server.createTenant();
  await tenant.deploy(new URL("./workflows.fixture.ts", import.meta.url));
});
afterAll(async () => {
  ledger?.close();
  await server?.close();
});

describe("a server that is stopped", () => {
  test.each(["SIGINT", "SIGTERM"] as const)("by %s records its running step, and leaves nothing", async (name) => {
    const release = ledger.hold(`${name}:b`);
    const { id } = await tenant.trigger("chain", { ledger: ledger.url, tag: name });
    await ledger.reached(`${name}:b`);
    const { all, runner, workerd, tenants } = server.pids();
    expect([runner, workerd, tenants[0]]).not.toContain(undefined);

    server.logs.length = 0;
    const exit = server.stop(name);
    await until(() => server.logs.some((line) => /drain/i.test(line)));
    release();
    expect(await exit).toBe(0);
    await until(() => stillAlive(all).length === 0, 5000);

    await server.start();
    expect(await tenant.ended(id)).toMatchObject({ output: "a1 b1 c1" });
    expect(ledger.count(`${name}:b`)).toBe(1);
  });

  test("has logged its wall and its requests as JSON lines, and no secret", () => {
    const lines = server.logs.filter((line) => line.startsWith("{")).map((line) => JSON.parse(line));
    expect(lines).toContainEqual(expect.objectContaining({ wall: expect.stringMatching(/^(user|permission)$/) }));
    expect(lines).toContainEqual(expect.objectContaining({ level: "info", message: "request" }));
    for (const secret of [server.operatorKey, tenant.key, tenant.signingSecret]) {
      expect(server.logs.join("\n")).not.toContain(secret);
    }
  });

  test("by kill -9 leaves no child, even one stuck in a loop", async () => {
    await tenant.trigger("spin", { ledger: ledger.url, tag: "stuck" });
    await ledger.reached("stuck:spin");
    const { all } = server.pids();
    await server.stop("SIGKILL");
    await expect.poll(() => stillAlive(all), { timeout: 15_000 }).toEqual([]);
  });
});
