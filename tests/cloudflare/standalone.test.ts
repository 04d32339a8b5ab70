import { randomInt } from "node:crypto";
import { rmSync } from "node:fs";
import { createClient } from "@stepwell/sdk/client";
import type { Miniflare } from "miniflare";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Api, type Ledger, startLedger, TestTenant, temporaryFolder, until } from "../harness/index.ts";
import { bundleWorker } from "./bundle.ts";
import { startWorkerd, workerOf } from "./home/workerd.ts";

const key = "the-key-of-the-standalone-worker";
const data = temporaryFolder();
const port = randomInt(10_000, 32_000);
const url = `http://127.0.0.1:${port}`;
const api = new TestTenant(url, { tenant: "default", environment: "production", key, signingSecret: "" });

let workerd: Miniflare | undefined;
let ledger: Ledger;

/** Deploys the Worker, in place of any that is running. `more` adds to its workflows. */
async function deploy(more = "", variables: object = { STEPWELL_KEY: key }) {
  const code = await bundleWorker(`
    import { workflow } from "@stepwell/sdk";
    import { createStandalone } from "stepwell/worker";
    import * as workflows from "./workflows.fixture.ts";
    const stepwell = createStandalone({ ...workflows, ${more} });
    export const { Actor, Hub } = stepwell;
    export default { fetch: stepwell.fetch };`);
  const worker = workerOf("app", { "index.js": code }, { STEPWELL_ACTORS: "Actor", STEPWELL_HUB: "Hub" });
  await workerd?.dispose();
  const log = (line: string) => process.env.SERVER_LOGS && console.error(line);
  workerd = await startWorkerd([{ ...worker, bindings: { STEPWELL_PUBLIC_URL: url, ...variables } }], data, port, log);
}

beforeAll(async () => {
  [ledger] = await Promise.all([startLedger(), deploy()]);
});
afterAll(async () => {
  ledger?.close();
  await workerd?.dispose();
  rmSync(data, { recursive: true });
});

test("a single Worker runs steps, retries, sleeps, tokens and children, for the ordinary client", async () => {
  const client = createClient({ url, key });
  const run = await client.trigger("approval", undefined);
  const tokenUrl = await until(async () => (await api.get(`/api/runs/${run.id}/steps`)).steps[0]?.output);
  expect((await fetch(tokenUrl, { method: "POST", body: '{"ok":true}' })).status).toBe(200);
  expect(await run.result()).toEqual({ answer: { ok: true }, doubled: 42 });
});

test("runs go on side by side, each step once, and are listed and counted", async () => {
  const inputs = Array.from({ length: 12 }, (_, i) => ({ tag: `run-${i}`, machine: i % 2 ? "any" : undefined }));
  const runs = await Promise.all(
    inputs.map((input) => api.run("chain", { ledger: ledger.url, ...input }, { tags: ["many"] })),
  );
  expect(runs.map(({ output }) => output)).toEqual(inputs.map(() => "a1 b1 c1"));
  expect(ledger.entries).toHaveLength(36);
  await until(async () => (await api.get("/api/runs?tag=many&status=completed")).runs.length === 12);
  expect((await api.post("/api/jobs", { action: "delete", filter: { tag: ["many"] }, dryRun: true })).total).toBe(12);
});

test("an event starts a run, and bad input is refused", async () => {
  await api.post("/api/events", { eventType: "number.seen", payload: 50 });
  await until(async () => (await api.get("/api/runs?workflowId=double")).runs.some((run: any) => run.output === 100));
  expect((await api.request("POST", "/api/runs", { body: { workflowId: "double", input: "x" } })).status).toBe(400);
});

test("its SQLite, which has tighter limits than libSQL, answers each kind of query and takes large rows", async () => {
  const labels = Object.fromEntries(
    Array.from({ length: 32 }, (_, i) => [`${i}${"語".repeat(250)}`, "語".repeat(256)]),
  );
  const runs = Array.from({ length: 40 }, () => ({
    workflowId: "double",
    input: 1,
    labels,
    tags: ["wide"],
    delay: "1h",
  }));
  await api.post("/api/runs/batch", { runs });
  const filter = "workflowId=double&workflowId=chain&status=queued&status=failed&tag=wide&since=1";
  await until(async () => (await api.get(`/api/runs?${filter}`)).runs.length === runs.length);
  expect((await api.get(`/api/stats/counts?${filter}`)).counts.queued).toBe(runs.length);
  for (const path of ["stats/series", "stats/queues", "stats/failures", "usage", "views", "audit", "deployments"])
    expect((await api.request("GET", `/api/${path}`)).status, path).toBe(200);
});

test("only its key, or a token made with it, gets in", async () => {
  const { token } = await api.post("/api/tokens", { workflows: ["double"], can: ["read"] });
  const statusFor = async (credential?: string) => (await new Api(url, credential).request("GET", "/api/runs")).status;
  expect([await statusFor(), await statusFor(`${key}x`), await statusFor(token)]).toEqual([401, 401, 200]);
  expect((await api.request("GET", "/api/tenants")).status).toBe(403);
  expect((await new Api(url).request("REPORT", "/", { body: {} })).status).toBe(404);
});

test("a run survives a deploy in the middle of a step, and the new code's schedule comes into force", async () => {
  const release = ledger.hold("cut:b");
  const { id } = await api.trigger("chain", { ledger: ledger.url, tag: "cut" });
  await ledger.reached("cut:b");
  await deploy('tick: workflow({ id: "tick", schedule: { every: "1s" }, run: async () => "tock" })');
  release();
  expect(await api.ended(id)).toMatchObject({ output: "a1 b1 c1" });
  expect(["a", "b", "c"].map((step) => ledger.count(`cut:${step}`))).toEqual([1, 2, 1]);
  await until(async () => (await api.get("/api/runs?workflowId=tick&status=completed")).runs.length > 0);
});

test("with no key set it serves nobody, and says what to set", async () => {
  await deploy("", {});
  const { status, body } = await new Api(url, "undefined").request("GET", "/api/runs");
  expect([status, body.message]).toEqual([503, expect.stringContaining("wrangler secret put STEPWELL_KEY")]);
});
