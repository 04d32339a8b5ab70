import { once } from "node:events";
import { statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Api, cli, spawnCli, startTestServer, TestTenant } from "../harness/index.ts";
import { project, returning, write } from "./project.ts";

let server: Awaited<ReturnType<typeof startTestServer>>;
beforeAll(async () => {
  server = await startTestServer({ engine: "sqlite" });
});
afterAll(() => server?.close());

const operate = (line: string) =>
  cli([...line.split(" "), "--json"], { env: { STEPWELL_URL: server.url, STEPWELL_OPERATOR_KEY: server.operatorKey } });
const operator = async (line: string) => (await operate(line)).json();
const statusOf = async (key: string) => (await new Api(server.url, key).request("GET", "/api/runs")).status;

/** A server that only notes who calls, with a clock that is `skewMs` off. */
async function impostor(skewMs = 0) {
  const credentials: unknown[] = [];
  const http = createServer((request, response) => {
    credentials.push(request.headers.authorization);
    response.writeHead(request.url === "/health" ? 200 : 401).end(JSON.stringify({ time: Date.now() + skewMs }));
  });
  await once(http.listen(0, "127.0.0.1").unref(), "listening");
  return { url: `http://127.0.0.1:${(http.address() as AddressInfo).port}`, credentials };
}

test.concurrent("the operator creates, limits, suspends and deletes tenants and environments", async () => {
  const created = await operator("tenants create acme");
  expect(created).toEqual({
    tenant: "acme",
    environment: "production",
    key: expect.any(String),
    signingSecret: expect.any(String),
  });
  const limited = await operator("tenants quotas acme --stored-bytes 2GiB --executing-runs 5");
  expect(limited.quotas).toMatchObject({ storedBytes: 2 ** 31, executingRuns: 5 });
  expect((await operator("tenants quotas acme --executing-runs default")).quotas).toMatchObject({
    storedBytes: 2 ** 31,
    executingRuns: 1000,
  });

  const staging = await operator("environments create acme/staging");
  await operator("environments suspend acme/staging");
  expect([await statusOf(created.key), await statusOf(staging.key)]).toEqual([200, 403]);
  expect((await operator("environments list acme")).environments.map(({ status }: any) => status)).toEqual([
    "active",
    "suspended",
  ]);
  await operator("tenants suspend acme");
  expect(await statusOf(created.key)).toBe(403);
  await operator("tenants resume acme");

  expect((await operate("tenants delete acme")).code).toBe(2);
  expect(await statusOf(created.key)).toBe(200);
  expect((await operator("tenants list")).tenants).toContainEqual(expect.objectContaining({ name: "acme" }));
  await operator("tenants delete acme --yes");
  expect(await statusOf(created.key)).not.toBe(200);
  expect((await operator("audit --tenant acme --limit 1")).entries[0].action).toMatch(/^tenant\.(delete|remove)/);
});

test.concurrent("an admin manages keys, tokens, retention and versions", async () => {
  const tenant = await server.createTenant();
  const cwd = project({ "src/workflows.ts": returning("1") });
  const json = async (line: string) => (await tenant.cli([...line.split(" "), "--json"], { cwd })).json();
  const { id, key } = await json("keys create web --role read");
  expect(await statusOf(key)).toBe(200);
  await json(`keys revoke ${id}`);
  expect(await statusOf(key)).toBe(401);
  const token = (await tenant.cli(["tokens", "create", "--can", "read", "--label", "user=7"])).stdout.trim();
  expect(await json(`whoami --key ${token}`)).toMatchObject({ kind: "token", can: ["read"], labels: { user: "7" } });
  expect((await json("retention 1d")).error).toBe("usage");
  expect((await json("retention 90d")).retentionMs).toBe(90 * 86_400_000);

  const first = await json("deploy");
  write(cwd, { "src/workflows.ts": returning("2") });
  const second = await json("deploy --no-promote");
  expect((await tenant.run("main")).output).toBe(1);
  await json(`deployments promote ${second.version}`);
  expect((await tenant.run("main")).output).toBe(2);
  await json("deployments rollback");
  expect((await tenant.cli(["deployments"])).stdout).toMatch(new RegExp(`${first.version} +current`));
  expect((await tenant.cli(["usage"])).stdout).toMatch(/Stored .* of 100 GiB/);
});

test.concurrent("a login is private, follows a rotation, and is never sent to another server", async () => {
  const [tenant, other] = [await server.createTenant(), await server.createTenant()];
  const cwd = project({ "src/workflows.ts": returning("1") });
  const env = { XDG_CONFIG_HOME: project() };
  const json = async (line: string, extra = {}) =>
    (await cli([...line.split(" "), "--json"], { cwd, env: { ...env, ...extra } })).json();
  expect((await json("login", { ...tenant.env, STEPWELL_SIGNING_SECRET: "wrong" })).error).toBe("invalid_signature");
  await json("login other", other.env);
  await json("login", tenant.env);
  expect(statSync(join(env.XDG_CONFIG_HOME, "stepwell/logins.json")).mode & 0o777).toBe(0o600);

  expect((await json("whoami")).tenant).toBe(tenant.tenant);
  expect((await json("whoami", other.env)).tenant).toBe(other.tenant);
  expect((await json("whoami --profile other", tenant.env)).tenant).toBe(other.tenant);
  expect(JSON.stringify(await json("profiles list"))).not.toContain(tenant.key);
  await json("secret rotate --overlap 0");
  expect((await json("deploy")).workflows).toEqual(["main"]);

  const stranger = await impostor();
  await json(`whoami --url ${stranger.url}`);
  expect(stranger.credentials).toEqual([undefined]);
});

test.concurrent("doctor passes a good set-up, and names a bad key and a wrong clock", async () => {
  const tenant = await server.createTenant();
  const cwd = project({ "src/workflows.ts": returning("1") });
  const examine = async (env: object) => {
    const result = await tenant.cli(["doctor", "--json"], { cwd, env: { ...env } });
    return {
      code: result.code,
      ...Object.fromEntries(result.json().checks.map((check: any) => [check.name, check.status])),
    };
  };
  const good = { node: "ok", build: "ok", server: "ok", clock: "ok" };
  expect(await examine({})).toEqual({ code: 0, ...good, key: "ok", secret: "ok", deployment: "warning" });
  write(cwd, { "src/workflows.ts": "const = 1" });
  const { url } = await impostor(10 * 60_000);
  expect(await examine({ STEPWELL_URL: url })).toEqual({
    code: 1,
    ...good,
    build: "failed",
    clock: "failed",
    key: "failed",
  });
});

test.concurrent("an assigned fleet runs a tenant's code on `stepwell runner`, with packages installed there", async () => {
  const secret = "a-secret-of-the-fleet";
  const home = project({ "node_modules/installed/index.js": "exports.runner = process.ppid;" });
  const env = {
    STEPWELL_RUNNER_SECRET: secret,
    STEPWELL_BUNDLE_ORIGINS: server.url,
    STEPWELL_RUNNER_DIR: join(home, "work"),
    STEPWELL_ISOLATION: "none",
  };
  const runner = spawnCli(["runner", "--host", "127.0.0.1", "--port", "0", "--json"], { env });
  try {
    const { url } = JSON.parse(String((await once(runner.stdout!, "data"))[0]));
    const tenant = new TestTenant(server.url, await operator("tenants create big"));
    await operator(`fleets create own --runner ${url} --secret ${secret}`);
    expect((await operator("fleets assign own big")).fleet).toBe("own");
    await tenant.cli(["deploy", "--external", "installed"], {
      cwd: project({ "src/workflows.ts": returning('(await import("installed")).runner') }),
    });
    expect((await tenant.run("main")).output).toBe(runner.pid);
    expect((await operator("fleets show own")).health).toMatchObject([{ status: "up" }]);
  } finally {
    runner.kill();
  }
});

test.concurrent("backup and restore work from the command line, and never write over a folder", async () => {
  const folder = project();
  expect((await operator(`backup x --data ${server.data}-missing`)).message).toMatch(/not a Stepwell data folder/);
  const backup = await cli(["backup", "copy", "--data", server.data, "--json"], { cwd: folder });
  expect(backup.json().bytes).toBeGreaterThan(0);
  const restore = async () => (await cli(["restore", "copy", "--data", "data"], { cwd: folder })).code;
  expect([await restore(), await restore()]).toEqual([0, 1]);
});
