import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sha256Hex, versionOf } from "@stepwell/sdk/wire";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  buildBundle,
  type Ledger,
  startLedger,
  type TestServer,
  type TestTenant,
  temporaryFolder,
  until,
} from "../harness/index.ts";
import { bundleWorker } from "./bundle.ts";
import { MAX_ANSWER_BYTES } from "./home/hrana.ts";
import { command, startCloudflare } from "./home/index.ts";

const file = new URL("./workflows.fixture.ts", import.meta.url);
const CLEAN = { status: "completed", output: "a1 b1 c1" };
const FLEET_SECRET = "a-secret-for-the-worker-fleet";
const folder = temporaryFolder();

let server: TestServer;
let ledger: Ledger;
let acme: TestTenant;

beforeAll(async () => {
  const version = versionOf(sha256Hex(await buildBundle(file)));
  const worker = await bundleWorker(`
    import { createFleet } from "stepwell/worker";
    import * as workflows from "./workflows.fixture.ts";
    const fleet = createFleet({ "${version}": workflows });
    export const { Runner } = fleet;
    export default { fetch: fleet.fetch };`);
  const FLEET_WORKER = join(folder, "worker.js");
  writeFileSync(FLEET_WORKER, worker);
  [server, ledger] = await Promise.all([startCloudflare({ env: { FLEET_WORKER, FLEET_SECRET } }), startLedger()]);
  acme = await server.createTenant("acme");
  await acme.deploy(file);
});
afterAll(async () => {
  ledger?.close();
  await server?.close();
  rmSync(folder, { recursive: true });
});

test("the console's page and files come from the assets, under the server's own policy", async () => {
  const page = await acme.request("GET", "/console/");
  expect(page.headers.get("content-security-policy")).toContain("default-src 'none'");
  const [script] = /assets\/[^"]+\.js/.exec(page.body)!;
  expect((await acme.request("GET", `/console/${script}`)).headers.get("content-type")).toContain("javascript");
  expect((await acme.request("GET", "/console/assets/missing.js")).status).toBe(404);
  expect((await acme.request("GET", "/index.html")).status).toBe(404);
});

test("the console's WebSocket is told of a run, and is closed when its key is revoked", async () => {
  const { key, id: keyId } = await acme.post("/api/keys", { name: "reader", role: "read" });
  const { position } = await acme.get("/api/views");
  const url = `${server.url.replace("http", "ws")}/api/views/socket?after=${position}`;
  const socket = new WebSocket(url, { headers: { authorization: `Bearer ${key}` } } as never);
  const seen: string[] = [];
  socket.onmessage = ({ data }) => {
    seen.push(data);
    socket.send("next");
  };
  await until(() => seen.length > 0);
  const { id } = await acme.run("double", 2);
  await until(() => seen.some((message) => message.includes(id) && message.includes("completed")));
  await Promise.all([once(socket, "close"), acme.call("DELETE", `/api/keys/${keyId}`)]);
});

test("requests that are abandoned half-way do not hold up later ones", async () => {
  const abandon = async (path: string, index: number) => {
    const init = { headers: { authorization: `Bearer ${acme.key}` }, signal: AbortSignal.timeout(5 + index * 4) };
    await fetch(server.url + path, init)
      .then((response) => response.text())
      .catch(() => {});
  };
  for (const path of ["/api/runs", "/api/runs/subscribe"]) {
    await Promise.all(Array.from({ length: 40 }, (_, index) => abandon(path, index)));
  }
  const { id } = await acme.run("double", 3);
  await until(async () => (await acme.get("/api/runs?status=completed")).runs.some((run: any) => run.id === id));
});

test.skipIf(process.env.LIBSQL_TEST_URL)(
  "while the database is down the API answers 503, and no run fails",
  async () => {
    const release = ledger.hold("outage:b");
    const { id } = await acme.trigger("chain", { ledger: ledger.url, tag: "outage" });
    await ledger.reached("outage:b");
    await command(server, "database", { down: true });
    expect(await acme.request("GET", "/api/runs")).toMatchObject({ status: 503, body: { error: "unavailable" } });
    release();
    await ledger.reached("outage:c");
    await command(server, "database", { down: false });
    expect(await acme.ended(id)).toMatchObject(CLEAN);
    await until(async () => (await acme.get("/api/runs?status=completed")).runs.some((run: any) => run.id === id));
  },
);

test("the cron keeps maintenance going, which deletes runs that are past their retention", async () => {
  const tenant = await server.createTenant();
  await tenant.deploy(file);
  const { id } = await tenant.run("double", 4);
  await tenant.call("PATCH", "/api/environment", { retention: "1s" });
  await until(async () => (await tenant.request("GET", `/api/runs/${id}`)).status === 404);
});

test("a bundle that was changed in R2 is refused until it is deployed again, and goes with its tenant", async () => {
  const tenant = await server.createTenant("doomed");
  await tenant.deploy(file);
  const stored = (): Promise<string[]> => command(server, "bundles", { prefix: "bundles/doomed/" });
  const [key] = await stored();
  await command(server, "store", { key, text: `${await buildBundle(file)} ` });
  // The container of another instance type has no copy of its own.
  const { id } = await tenant.trigger("chain", { ledger: ledger.url, tag: "changed", machine: "lite" });
  await tenant.reaches(id, (run) => run.waitingOn?.message.includes("SHA-256"));
  expect(ledger.count("changed:b")).toBe(0);
  await tenant.deploy(file);
  expect(await tenant.ended(id)).toMatchObject(CLEAN);

  await server.operator.call("DELETE", "/api/tenants/doomed");
  await until(async () => (await server.operator.request("GET", "/api/tenants/doomed")).status === 404);
  expect(await stored()).toEqual([]);
  expect((await (await server.createTenant("doomed")).request("GET", `/api/runs/${id}`)).status).toBe(404);
});

test("a page of runs that is longer than the database's longest answer is listed whole", async () => {
  const tenant = await server.createTenant();
  await tenant.deploy(file);
  const labels = Object.fromEntries(
    Array.from({ length: 32 }, (_, i) => [`${i}${"語".repeat(250)}`, "語".repeat(256)]),
  );
  const input = { ledger: "", tag: "x".repeat(16_000) };
  const runs = Array.from({ length: 170 }, () => ({ workflowId: "chain", input, labels, delay: "1h" }));
  await tenant.post("/api/runs/batch", { runs });
  await until(async () => (await tenant.get("/api/stats/counts")).counts.queued === runs.length);
  const page = await tenant.get("/api/runs?limit=1000");
  expect(Buffer.byteLength(JSON.stringify(page))).toBeGreaterThan(MAX_ANSWER_BYTES);
  expect(page.runs).toMatchObject(runs.map(() => ({ input, labels })));
});

test.skipIf(process.env.LIBSQL_TEST_URL)("the index updates of many runs share a transaction", async () => {
  const writes = async (): Promise<number> => (await command(server, "database")).indexWrites;
  const before = await writes();
  const runs = Array.from({ length: 100 }, () => ({ workflowId: "double", input: 1, delay: "1h", tags: ["many"] }));
  await acme.post("/api/runs/batch", { runs });
  await until(async () => (await acme.get("/api/runs?tag=many&limit=100")).runs.length === runs.length);
  expect(await writes()).toBeGreaterThan(before);
  expect(await writes()).toBeLessThan(before + runs.length);
});

describe("a Worker that is a fleet by service binding", () => {
  let tenant: TestTenant;

  beforeAll(async () => {
    tenant = await server.createTenant("edge");
    const target = { kind: "service", binding: "WORKFLOWS" };
    await server.operator.post("/api/fleets", { id: "worker", target, secret: FLEET_SECRET });
    await server.operator.call("PATCH", "/api/tenants/edge", { fleet: "worker" });
    await tenant.deploy(file);
  });

  test("runs many executions at once, and steps sent by themselves, in no container", async () => {
    const inputs = Array.from({ length: 12 }, (_, i) => ({ tag: `edge-${i}`, machine: i % 2 ? "any" : undefined }));
    const runs = await Promise.all(inputs.map((input) => tenant.run("chain", { ledger: ledger.url, ...input })));
    expect(runs).toMatchObject(inputs.map(() => CLEAN));
    expect(inputs.map(({ tag }) => ledger.count(`${tag}:b`))).toEqual(inputs.map(() => 1));
    expect((await command(server, "list")).filter(({ name }: any) => name.startsWith("edge/"))).toEqual([]);
  });

  test("refuses a platform with another secret, and the run waits until that is mended", async () => {
    await server.operator.call("PATCH", "/api/fleets/worker", { secret: "not-the-secret-of-the-worker" });
    const { id } = await tenant.trigger("double", 5);
    await tenant.reaches(id, (run) => run.waitingOn?.message.includes("refused the signature"));
    await server.operator.call("PATCH", "/api/fleets/worker", { secret: FLEET_SECRET });
    expect(await tenant.ended(id)).toMatchObject({ output: 10 });
  });

  test("never runs a version that it does not hold", async () => {
    const { status, body } = await tenant.upload(Buffer.concat([await buildBundle(file), Buffer.from("\n// v2")]));
    expect([status, body.message]).toEqual([503, expect.stringMatching(/has version \w{16} built in/)]);
  });
});

test("nothing above used the I/O of another request", () => {
  expect(server.logs.filter((line) => /different (request|Durable Object)|hung|Uncaught/i.test(line))).toEqual([]);
});
