import { CSRF_HEADER } from "@stepwell/sdk/api";
import { expect, test, vi } from "vitest";
import { OPERATOR_KEY, startControlPlane, stopClock } from "../control-plane.fixture.ts";
import { Cache, MAX_AGE_MS } from "./caches.ts";

test("steady traffic never waits for a load, and never sees a value older than the limit", async () => {
  const advance = stopClock();
  const cache = new Cache<number>();
  const load = vi.fn(async () => Date.now());
  await cache.get("k", load);
  for (let i = 0; i < 100; i++) {
    advance(100);
    const loadedAt = cache.get("k", load);
    expect(Date.now() - (loadedAt as number)).toBeLessThan(MAX_AGE_MS);
    await new Promise(setImmediate);
  }
  expect(load.mock.calls.length).toBeLessThan(10);
});

test("a load that began before a change does not bring the old value back", async () => {
  const cache = new Cache<string>();
  let finish: (value: string) => void;
  const slow = cache.get("k", () => new Promise<string>((resolve) => (finish = resolve)));
  cache.clear();
  finish!("old");
  await slow;
  expect(await cache.get("k", async () => "new")).toBe("new");
});

test("a refresh that never ends does not keep its entry alive", async () => {
  const advance = stopClock();
  const cache = new Cache<string>();
  await cache.get("k", async () => "old");
  advance(MAX_AGE_MS - 1);
  expect(cache.get("k", () => new Promise<string>(() => {}))).toBe("old");
  advance(1);
  expect(await cache.get("k", async () => "new")).toBe("new");
});

test("a load that began before its tenant's change is dropped, and another tenant's is kept", async () => {
  const cache = new Cache<string>((_value, key) => key);
  const loads = ["a", "b"].map((tenant) => cache.get(tenant, async () => "old"));
  cache.clear("a");
  await Promise.all(loads);
  expect([await cache.get("a", async () => "new"), await cache.get("b", async () => "new")]).toEqual(["new", "old"]);
  cache.clear();
  expect(await cache.get("b", async () => "new")).toBe("new");
});

test("no sign-in, sign-out or admin act of one tenant costs another a query", async () => {
  stopClock();
  const { call, tenant, deploy, operator, database, controlPlane } = await startControlPlane();
  const [quiet, noisy] = [await tenant("quiet"), await tenant("noisy")];
  const signIn = async (key: string) => {
    const { headers } = await call(key, "POST /api/session");
    return { cookie: headers.get("set-cookie").split(";")[0], [CSRF_HEADER]: "1" };
  };
  const { version } = (await deploy(quiet, "order")).body;
  const quietSession = await signIn(quiet.key);
  async function queriesOfQuiet(): Promise<number> {
    const before = database.queries;
    expect((await call(quiet.key, "POST /api/runs", { workflowId: "order" })).status).toBe(200);
    expect((await call(undefined, "GET /api/whoami", undefined, quietSession)).status).toBe(200);
    await controlPlane.directory.assignment({ tenant: "quiet", environment: "production" }, version);
    await controlPlane.directory.fleetOf("quiet");
    return database.queries - before;
  }
  await queriesOfQuiet();

  const session = await signIn(noisy.key);
  expect((await call(undefined, "GET /api/whoami", undefined, session)).status).toBe(200);
  await call(undefined, "DELETE /api/session", undefined, session);
  expect((await call(undefined, "GET /api/whoami", undefined, session)).status).toBe(401);
  await call(noisy.key, "POST /api/keys", { role: "read" });
  await deploy(noisy, "order");
  await operator("PATCH /api/tenants/noisy", { suspended: true });
  expect((await call(noisy.key, "GET /api/whoami")).body.error).toBe("suspended");
  await signIn(quiet.key);
  await signIn(OPERATOR_KEY);
  expect(await queriesOfQuiet()).toBe(0);
});

test("a change to a fleet reaches its tenants at once", async () => {
  stopClock();
  const { tenant, operator, controlPlane } = await startControlPlane();
  await tenant();
  const target = (port: number) => ({ kind: "http", runners: [{ url: `http://127.0.0.1:${port}` }] });
  expect((await operator("POST /api/fleets", { id: "own", target: target(7001) })).status).toBe(200);
  await operator("PATCH /api/tenants/acme", { fleet: "own" });
  expect(JSON.stringify(await controlPlane.directory.fleetOf("acme"))).toContain(":7001");
  await operator("PATCH /api/fleets/own", { target: target(7002) });
  expect(JSON.stringify(await controlPlane.directory.fleetOf("acme"))).toContain(":7002");
});
