import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Api, type Ledger, startLedger, startTestServer, type TestServer, until } from "../harness/index.ts";
import { deployVariant, fixture } from "./bundles.ts";

let server: TestServer;
let ledger: Ledger;
beforeAll(async () => {
  [server, ledger] = await Promise.all([startTestServer(), startLedger()]);
});
afterAll(async () => {
  ledger?.close();
  await server?.close();
});

async function limitedTo(quotas: object) {
  const tenant = await server.createTenant();
  await tenant.deploy(fixture);
  const setQuotas = (changed: object) =>
    server.operator.call("PATCH", `/api/tenants/${tenant.tenant}`, { quotas: changed });
  await setQuotas(quotas);
  const trigger = (input?: unknown) => tenant.request("POST", "/api/runs", { body: { workflowId: "echo", input } });
  return { tenant, setQuotas, trigger };
}

test("past its trigger rate a tenant gets 429 with Retry-After, until the quota is lifted", async () => {
  const { trigger, setQuotas } = await limitedTo({ triggersPerSecond: 0.01, executingRuns: 7 });
  expect((await trigger()).status).toBe(200);
  const { status, body, headers } = await trigger();
  expect([status, body.error]).toEqual([429, "rate_limited"]);
  expect(Number(headers.get("retry-after"))).toBeGreaterThan(60);
  expect((await setQuotas({ triggersPerSecond: null })).quotas).toMatchObject({
    triggersPerSecond: 10_000,
    executingRuns: 7,
  });
  expect((await trigger()).status).toBe(200);
});

test("runs past the executing quota queue, say why, and then run", async () => {
  const { tenant } = await limitedTo({ executingRuns: 2 });
  const release = ledger.hold("work");
  const start = () => tenant.trigger("holds", { ledger: ledger.url, name: "work" });
  const runs = [await start(), await start()];
  await ledger.reached("work", 2);
  runs.push(await start());
  await tenant.reaches(runs[2]!.id, (run) => run.waitingOn?.type === "runner");
  expect(ledger.count("work")).toBe(2);
  release();
  for (const { id } of runs) expect((await tenant.ended(id)).status).toBe("completed");
});

test("past its stored bytes a tenant cannot trigger or deploy, and deleting runs makes room", async () => {
  const { tenant, trigger, setQuotas } = await limitedTo({});
  const storedBytes = (await tenant.get("/api/deployments")).deployments[0].sizeBytes + 1_000_000;
  await setQuotas({ storedBytes });
  const { id } = await tenant.run("echo", "a".repeat(2_000_000));
  const refused = await until(() => trigger().then((answer) => answer.status !== 200 && answer));
  expect(refused.body).toEqual({
    error: "quota_exceeded",
    message: expect.stringContaining(`the limit is ${storedBytes}`),
  });
  await expect(deployVariant(tenant, "more")).rejects.toThrow("quota_exceeded");
  await tenant.call("DELETE", `/api/runs/${id}`);
  await until(async () => (await trigger()).status === 200);
});

test("a tenant on a dedicated fleet that is down waits, and never falls back to the shared one", async () => {
  const { tenant } = await limitedTo({});
  const { operator } = server;
  const assign = (fleet: string) => operator.request("PATCH", `/api/tenants/${tenant.tenant}`, { body: { fleet } });
  expect((await assign("dedicated")).status).toBe(404);
  const body = { id: "dedicated", target: { kind: "http", runners: [{ url: ledger.url }] } };
  const { secret } = await operator.post("/api/fleets", body);
  expect((await operator.request("POST", "/api/fleets", { body })).status).toBe(409);
  await assign("dedicated");

  const { id } = await tenant.trigger("echo", 1);
  await tenant.reaches(id, (run) => run.waitingOn?.type === "runner");
  const fleet = await operator.get("/api/fleets/dedicated");
  expect(fleet).toMatchObject({ tenants: [tenant.tenant], health: [{ status: "down" }] });
  expect(JSON.stringify([fleet, await operator.get("/api/fleets")])).not.toContain(secret);
  expect((await operator.get("/api/fleets/shared")).health).toMatchObject([{ status: "up" }]);
  expect((await operator.request("DELETE", "/api/fleets/dedicated")).body.message).toContain(tenant.tenant);

  await assign("shared");
  expect((await tenant.ended(id)).output).toBe(1);
  await operator.call("DELETE", "/api/fleets/dedicated");
});

test("each administrative act is audited with its actor, and no secret reaches the audit, the log or the disk", async () => {
  const tenant = await server.createTenant();
  const headers = { "idempotency-key": "stored" };
  const made = await tenant.request("POST", "/api/keys", { body: { role: "read" }, headers });
  await tenant.call("DELETE", `/api/keys/${made.body.id}`);
  await tenant.call("DELETE", `/api/keys/${made.body.id}`);
  await tenant.post("/api/variables", { variables: { DATABASE_URL: "postgres-password-0123" } });
  await tenant.deploy(fixture);
  await tenant.run("leaks", "DATABASE_URL");
  await tenant.call("PATCH", "/api/environment", { retention: "7d" });
  const rotated = await server.operator.post(`/api/tenants/${tenant.tenant}/environments/production/signing-secret`);

  const { entries } = await tenant.get("/api/audit");
  const admin = `key:${(await tenant.get("/api/whoami")).keyId}`;
  expect(entries.map(({ actor, action }) => `${actor} ${action}`).reverse()).toEqual([
    "operator tenant.create",
    ...[
      "key.create",
      "key.revoke",
      "variable.set",
      "deployment.create",
      "deployment.promote",
      "environment.update",
    ].map((action) => `${admin} ${action}`),
    "operator signing-secret.rotate",
  ]);
  expect(entries.at(-2).requestId).toBe(made.headers.get("x-request-id"));

  const files = readdirSync(server.data, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const stored = files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), "latin1"));
  const everything = [JSON.stringify(entries), ...server.logs, ...stored].join("\n");
  expect(everything).toContain("DATABASE_URL");
  const secrets = [tenant.key, made.body.key, tenant.signingSecret, rotated.signingSecret, server.operatorKey];
  expect([...secrets, "postgres-password-0123"].filter((secret) => everything.includes(secret))).toEqual([]);
});

test("a request's log line has its id and its run's, and the metrics count it", async () => {
  const { tenant, trigger } = await limitedTo({});
  const { headers, body } = await trigger();
  const line = await until(() => server.logs.find((text) => text.includes(headers.get("x-request-id")!)));
  expect(JSON.parse(line)).toMatchObject({ route: "/api/runs", status: 200, runId: body.id, tenant: tenant.tenant });

  const completed = `stepwell_runs{tenant="${tenant.tenant}",status="completed"} 1\n`;
  const metrics = await until(() => server.operator.get("/metrics").then((text) => text.includes(completed) && text));
  expect(metrics).toMatch(/^stepwell_http_requests_total\{method="POST",route="\/api\/runs",status="200"\} [1-9]/m);
  expect(metrics).toContain('stepwell_runner_up{fleet="shared",runner="local"} 1');
  for (const sample of metrics.trimEnd().split("\n")) expect(sample).toMatch(/^(# (HELP|TYPE) .+|\w+\{.*\} [\d.]+)$/);
});

test("the console's cookie works only from the console, and ends at sign-out", async () => {
  const tenant = await server.createTenant();
  const setCookie = (await tenant.request("POST", "/api/session")).headers.get("set-cookie")!;
  expect(setCookie).toMatch(/; Path=\/api; HttpOnly; SameSite=Strict$/);
  expect(setCookie).not.toContain(tenant.key);
  const withCookie = async (method: string, path: string, more = {}) => {
    const headers = { cookie: setCookie.split(";")[0]!, ...more };
    return (
      await new Api(server.url).request(method, path, {
        headers,
        body: method === "POST" ? { role: "read" } : undefined,
      })
    ).status;
  };
  const csrf = { "stepwell-csrf": "1" };
  expect(await withCookie("GET", "/api/keys")).toBe(200);
  expect(await withCookie("POST", "/api/keys", { ...csrf, origin: server.url })).toBe(200);
  expect(await withCookie("POST", "/api/keys")).toBe(403);
  expect(await withCookie("POST", "/api/keys", { ...csrf, origin: "https://other.example" })).toBe(403);
  expect(await withCookie("GET", "/api/keys", { "sec-fetch-site": "same-site" })).toBe(403);
  expect(await withCookie("POST", "/api/session", csrf)).toBe(403);
  expect(await withCookie("DELETE", "/api/session", csrf)).toBe(200);
  expect(await withCookie("GET", "/api/keys")).toBe(401);
});

test("any page may call the API with a token and read its errors, but never with cookies", async () => {
  const origin = "https://app.example";
  const anonymous = new Api(server.url);
  const preflight = await anonymous.request("OPTIONS", "/api/runs", {
    headers: { origin, "access-control-request-method": "POST", "access-control-request-headers": "authorization" },
  });
  const refusal = await anonymous.request("GET", "/api/runs", { headers: { origin } });
  expect([preflight.status, preflight.headers.get("access-control-allow-headers")]).toEqual([204, "authorization"]);
  expect([refusal.status, refusal.headers.get("access-control-expose-headers")]).toEqual([
    401,
    expect.stringContaining("retry-after"),
  ]);
  for (const { headers } of [preflight, refusal]) {
    expect([headers.get("access-control-allow-origin"), headers.get("access-control-allow-credentials")]).toEqual([
      "*",
      null,
    ]);
  }
});
