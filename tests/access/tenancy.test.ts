import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, test } from "vitest";
import { Api, engines, startTestServer, type TestServer, TestTenant, until } from "../harness/index.ts";
import { fixture } from "./bundles.ts";

describe.concurrent.each(engines)("on %s", (engine) => {
  let server: TestServer;
  beforeAll(async () => {
    server = await startTestServer({ engine });
  });
  afterAll(() => server?.close());

  async function deployed(name?: string) {
    const tenant = await server.createTenant(name);
    await tenant.deploy(fixture);
    return tenant;
  }

  async function staging({ tenant }: TestTenant) {
    const credentials = await server.operator.post(`/api/tenants/${tenant}/environments`, { name: "staging" });
    const environment = new TestTenant(server.url, credentials);
    await environment.deploy(fixture);
    return environment;
  }

  const idsIn = async (api: Api, query = "") => (await api.get(`/api/runs${query}`)).runs.map(({ id }) => id).sort();

  test("tenants and environments that use the same ids and keys never meet", async ({ expect }) => {
    // One name is the start of the other, as a careless prefix would confuse them.
    const acme = await deployed("acme");
    const homes = [acme, await deployed("acme-2"), await staging(acme)];
    const own: string[][] = [];
    for (const [i, home] of homes.entries()) {
      const holder = await home.trigger("waits", i, { runId: "same", concurrencyKey: "same" });
      const keyed = await home.trigger("listens", i, { idempotencyKey: "same" });
      expect([holder, keyed]).toMatchObject([
        { created: true, input: i },
        { created: true, input: i },
      ]);
      // It gets its slot although the earlier homes still hold theirs.
      await home.reaches("same", (run) => run.waitingOn?.type === "signal");
      own.push(["same", keyed.id]);
    }
    for (const [i, home] of homes.entries()) {
      const keyedId = own[i]![1]!;
      await home.post("/api/runs/same/signals", { name: "go", payload: i });
      await home.post("/api/events", { eventType: "paid", id: "same", payload: i });
      expect([(await home.ended("same")).output, (await home.ended(keyedId)).output]).toEqual([i, i]);
      await until(async () => (await idsIn(home, "?status=completed")).length >= 2);
      expect(await idsIn(home)).toEqual(own[i]!.toSorted());
    }
    const secret = await acme.run("echo", "secret");
    for (const other of homes.slice(1)) expect((await other.request("GET", `/api/runs/${secret.id}`)).status).toBe(404);
  });

  test("a token reaches only the runs within all its limits, and stamps its labels", async ({ expect }) => {
    const tenant = await deployed();
    const labels = { user: "u1" };
    const grant = { can: ["read", "trigger"], workflows: ["echo"], labels };
    const browser = new Api(server.url, (await tenant.post("/api/tokens", grant)).token);
    const outside = [await tenant.run("echo", 1, { labels: { user: "u2" } }), await tenant.run("size", 1, { labels })];
    const own = await browser.post("/api/runs", { workflowId: "echo", labels: { page: "cart" } });
    expect(own.labels).toEqual({ user: "u1", page: "cart" });
    await until(async () => (await idsIn(tenant)).length === 3);
    expect(await idsIn(browser)).toEqual([own.id]);
    expect(await idsIn(browser, "?label.user=u2")).toEqual([]);
    for (const { id } of outside) expect((await browser.request("GET", `/api/runs/${id}`)).status).toBe(404);
    for (const more of [{ workflowId: "size" }, { labels: { user: "u2" } }, { runId: "mine" }, { priority: 9 }]) {
      const body = { workflowId: "echo", ...more };
      expect((await browser.request("POST", "/api/runs", { body })).status).toBe(403);
    }
  });

  test("revoking a key ends its streams and its tokens' streams, and withholds a held answer", async ({ expect }) => {
    const tenant = await deployed();
    const { id: runId } = await tenant.trigger("waits");
    const { key, id } = await tenant.post("/api/keys", { role: "trigger" });
    const holder = new Api(server.url, key);
    const { token } = await holder.post("/api/tokens", { can: ["read"] });
    const open = (path, credential) => fetch(server.url + path, { headers: { authorization: `Bearer ${credential}` } });
    const held = holder.request("GET", `/api/runs/${runId}?wait=60s`);
    const streams = [await open(`/api/runs/${runId}/subscribe`, key), await open("/api/runs/subscribe", token)];
    const bystander = await open(`/api/runs/${runId}/subscribe`, tenant.key);
    expect(streams.map(({ status }) => status)).toEqual([200, 200]);

    await tenant.call("DELETE", `/api/keys/${id}`);
    await tenant.post(`/api/runs/${runId}/signals`, { name: "go", payload: "after the revocation" });
    for (const stream of streams) expect(await stream.text()).not.toContain("after the revocation");
    expect((await held).status).toBe(401);
    expect(await bystander.text()).toContain("after the revocation");
  });

  test("a token's stream ends when the token expires", async ({ expect }) => {
    const tenant = await server.createTenant();
    const { token, expiresAt } = await tenant.post("/api/tokens", { can: ["read"], ttl: "4s" });
    const stream = await new Api(server.url, token).request("GET", "/api/runs/subscribe");
    expect([stream.status, Date.now() >= expiresAt]).toEqual([200, true]);
  });

  test("a suspended tenant is refused and its runs wait, and resuming loses nothing", async ({ expect }) => {
    const tenant = await deployed();
    const path = `/api/tenants/${tenant.tenant}`;
    const delayed = await tenant.trigger("echo", "kept", { delay: "4s" });
    await server.operator.call("PATCH", path, { suspended: true });
    expect((await tenant.request("GET", "/api/runs")).body.error).toBe("suspended");
    await until(() => Date.now() > delayed.createdAt + 5_000);
    const resumedAt = Date.now();
    await server.operator.call("PATCH", path, { suspended: false });
    const run = await tenant.ended(delayed.id);
    expect([run.output, run.completedAt! >= resumedAt]).toEqual(["kept", true]);
  });

  test("deleting a tenant removes its data, and a new tenant of that name starts empty", async ({ expect }) => {
    const old = await deployed("doomed");
    await old.post("/api/variables", { variables: { OLD: "old" } });
    await old.run("echo", "old", { runId: "ended" });
    await old.trigger("waits", "old", { runId: "open", concurrencyKey: "slot" });
    await old.post("/api/events", { eventType: "old" });
    await old.reaches("open", "waiting");
    const bundles = join(server.data, "bundles", "doomed", "production");
    expect(readdirSync(bundles)).toHaveLength(1);

    await server.operator.call("DELETE", "/api/tenants/doomed");
    expect((await old.request("GET", "/api/runs/ended")).status).toBe(401);
    await until(async () => (await server.operator.request("GET", "/api/tenants/doomed")).status === 404);
    expect(existsSync(bundles) ? readdirSync(bundles) : []).toEqual([]);

    const fresh = await server.createTenant("doomed");
    expect((await old.request("GET", "/api/whoami")).status).toBe(401);
    for (const id of ["ended", "open"]) expect((await fresh.request("GET", `/api/runs/${id}`)).status).toBe(404);
    for (const list of ["runs", "deployments", "variables", "events", "schedules"]) {
      expect((await fresh.get(`/api/${list}`))[list], list).toEqual([]);
    }
    expect((await fresh.get("/api/audit")).entries).toMatchObject([{ action: "tenant.create" }]);
    await fresh.deploy(fixture);
    expect((await fresh.get("/api/schedules")).schedules).toHaveLength(1);
    expect((await fresh.run("variable", "OLD", { runId: "open" })).output).toBe("tesnu");
    await fresh.reaches((await fresh.trigger("waits", 1, { concurrencyKey: "slot" })).id, "waiting");
  });

  test("suspending or deleting one environment leaves the others alone", async ({ expect }) => {
    const production = await deployed();
    const other = await staging(production);
    const list = `/api/tenants/${production.tenant}/environments`;
    await server.operator.call("PATCH", `${list}/staging`, { suspended: true });
    expect((await other.request("GET", "/api/runs")).status).toBe(403);
    const { id } = await production.run("echo", 1);
    await server.operator.call("DELETE", `${list}/staging`);
    await until(async () => (await server.operator.get(list)).environments.length === 1);
    expect((await production.get(`/api/runs/${id}`)).output).toBe(1);
    expect((await production.run("size", 1)).status).toBe("completed");
  });
});
