import { once } from "node:events";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer, request as httpRequest } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { PROTOCOL, sha256Hex, signatureHeaders, signatureOf, versionOf } from "@stepwell/sdk/wire";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { buildBundle, type Ledger, startLedger, stillAlive, temporaryFolder, until } from "../harness/index.ts";
import { SECRET, startRunner, type TestRunner } from "./runner.ts";

const folder = temporaryFolder();
const files = new Map<string, Uint8Array | string>();
const downloads: string[] = [];
const store = createServer(({ url }, response) => {
  downloads.push(url!);
  response.writeHead(files.has(url!) ? 200 : 404).end(files.get(url!));
});
let origin: string;
let runner: TestRunner;
let ledger: Ledger;
let bundle: Buffer;
let runs = 0;

beforeAll(async () => {
  await once(store.listen(0, "127.0.0.1"), "listening");
  origin = `http://127.0.0.1:${(store.address() as AddressInfo).port}`;
  [bundle, ledger, runner] = await Promise.all([
    buildBundle(new URL("./workflows.fixture.ts", import.meta.url)),
    startLedger(),
    startRunner({ STEPWELL_BUNDLE_ORIGINS: origin }),
  ]);
});
afterAll(async () => {
  await runner.close();
  ledger.close();
  store.close().closeAllConnections();
  rmSync(folder, { recursive: true });
});

function publish(bytes: Uint8Array | string, hash = sha256Hex(bytes)) {
  files.set(`/${hash}`, bytes);
  return { url: `${origin}/${hash}`, hash };
}

const prices = { price: { status: "ok", output: 40 }, "price#2": { status: "ok", output: 2 } };

function request(changes: object = {}) {
  const runId = `run-${++runs}`;
  return {
    runId,
    workflowId: "order",
    workflowVersion: "v1",
    stepId: "ship",
    attempt: 1,
    input: { ledger: ledger.url, name: runId },
    options: {},
    bundle: publish(bundle),
    journal: { stepResults: prices },
    ...changes,
  };
}

const step = async (body: object, on = runner) => (await on.signed("POST", "/step", body)).body;
const ran = (runId: string) => ledger.entries.filter((entry) => entry.startsWith(`${runId}:`));

describe.concurrent("POST /step", () => {
  test("refuses an integer that would round, with its path", async () => {
    const text = JSON.stringify(request()).replace('"output":40', '"output":1234567890123456789');
    expect(await runner.signed("POST", "/step", text)).toMatchObject({
      status: 400,
      body: { message: expect.stringContaining("at journal.stepResults.price.output") },
    });
  });

  test("hands back a followed step that has not begun when its engine hangs up", async () => {
    const slowToLoad = publish("await new Promise((resolve) => setTimeout(resolve, 50_000));");
    const scope = { tenant: "acme", environment: "production" };
    const blank = { labels: {}, input: "", inputParsed: true, context: "", startedAt: 0, renewed: [], seeded: [] };
    const run = {
      ...blank,
      id: "r",
      workflowId: "order",
      seed: "s",
      tokens: { base: "", secret: "" },
      said: { count: 0, before: 0 },
    };
    const workload = { scope, version: versionOf(slowToLoad.hash), variables: [], bundle: slowToLoad };
    const follow = {
      protocol: PROTOCOL,
      key: "step:ship",
      workload,
      run,
      replayTo: 0,
      dispatch: "d.1",
      after: 0,
      waitMs: 20_000,
    };
    const opening = request({ journal: { stepResults: {}, entries: [] } });
    const post = (join: boolean) => {
      const body = JSON.stringify({ ...opening, follow: { ...follow, join } });
      const headers = signatureHeaders(SECRET, { method: "POST", path: "/step", bodySha256: sha256Hex(body) });
      return fetch(`${runner.url}/step`, { method: "POST", headers, body });
    };
    await (await post(false)).body!.cancel();
    expect(await (await post(true)).text()).toContain("lost the server before the work began");
  });

  test("replays to the target and runs it, and neither what came before nor its sibling", async () => {
    const body = request({ attempt: 3 });
    expect(await step(body)).toEqual({
      attempt: 3,
      status: "ok",
      output: { total: 42, attempt: 3, times: 1 },
      startedAt: expect.any(Number),
      finishedAt: expect.any(Number),
      runtime: "node",
    });
    expect(ran(body.runId)).toEqual([`${body.runId}:ship`]);
  });

  test("reads a journal in pages", async () => {
    const recorded = (key: string, seq: number, value: string) => [
      { type: "start", seq, at: 0, key, kind: "step" },
      { type: "settle", seq: seq + 1, at: 0, key, outcome: { status: "ok", value } },
    ];
    files.set("/journal?s=1", JSON.stringify({ entries: recorded("step:price", 1, "5"), nextCursor: "2" }));
    files.set("/journal?s=1&cursor=2", JSON.stringify({ entries: recorded("step:price#2", 3, "6"), nextCursor: null }));
    const answer = await step(request({ journal: undefined, journalUrl: `${origin}/journal?s=1` }));
    expect(answer).toMatchObject({ status: "ok", output: { total: 11 } });
  });

  test("a step outlasts the request that began it, and a repeat joins it", async () => {
    const body = request();
    const release = ledger.hold(`${body.runId}:ship`);
    const text = JSON.stringify(body);
    const headers = signatureHeaders(SECRET, { method: "POST", path: "/step", bodySha256: sha256Hex(text) });
    const first = httpRequest(`${runner.url}/step`, { method: "POST", headers }).on("error", () => {});
    first.end(text);
    await ledger.reached(`${body.runId}:ship`);
    first.destroy();
    const joined = step(body);
    release();
    expect([(await joined).output.times, (await step(body)).output.times]).toEqual([1, 1]);
    expect((await step({ ...body, attempt: 2 })).output.times).toBe(2);
  });

  test("a step's error comes with its source position", async () => {
    const done = { status: "ok", output: 1 };
    const { error } = await step(
      request({ stepId: "refuse", journal: { stepResults: { ...prices, ship: done, mail: done } } }),
    );
    expect(error).toMatchObject({ category: "USER_ERROR", name: "Error", message: "Declined: no stock" });
    expect(error.stack).toMatch(/helper\.fixture\.ts:2:\d+/);
    expect(error.stack).not.toMatch(/file:|tenant\.js/);
  });

  test.for<[string, string, () => object]>([
    ["a step that the journal does not lead to", "STEP_NOT_EXECUTED", () => ({ journal: {} })],
    ["an unknown workflow", "WORKFLOW_NOT_FOUND", () => ({ workflowId: "constructor" })],
    ["a bundle that throws", "BUNDLE_LOAD_FAILED", () => ({ bundle: publish("throw new Error('no')") })],
    ["a changed bundle", "BUNDLE_LOAD_FAILED", () => ({ bundle: publish(`${bundle}\n`, sha256Hex(`${bundle} `)) })],
    ["a bundle from elsewhere", "BUNDLE_LOAD_FAILED", () => ({ bundle: { url: ledger.url, hash: sha256Hex("") } })],
    ["no bundle", "BUNDLE_LOAD_FAILED", () => ({ bundle: undefined })],
  ])("%s is answered with %s, and nothing runs", async ([, code, changes]) => {
    const body = request(changes());
    expect(await step(body)).toMatchObject({ status: "err", error: { category: "RUNTIME_ERROR", code } });
    expect(ran(body.runId)).toEqual([]);
    expect(ledger.entries).not.toContain("");
  });

  test("a step that passes its timeout is answered with TIMEOUT", async () => {
    const body = request({ options: { timeout: "200ms" } });
    const release = ledger.hold(`${body.runId}:ship`);
    expect(await step(body)).toMatchObject({ status: "err", error: { code: "TIMEOUT" } });
    release();
  });

  test("an unsigned, wrongly signed, changed, stale or repeated request is refused, and the answer is signed", async () => {
    const text = JSON.stringify(request());
    const parts = { method: "POST", path: "/step", bodySha256: sha256Hex(text) };
    const send = (headers: object, body = text) =>
      fetch(`${runner.url}/step`, { method: "POST", headers: { ...headers }, body });
    const good = signatureHeaders(SECRET, parts);
    const refused = [
      await send({}),
      await send({ "x-voyant-step-auth": "anything" }),
      await send(signatureHeaders("another secret", parts)),
      await send(good, `${text} `),
      await send(signatureHeaders(SECRET, parts, Date.now() - 301_000)),
    ];
    expect(ran(JSON.parse(text).runId)).toEqual([]);
    const answer = await send(good);
    expect([...refused, await send(good)].map(({ status }) => status)).toEqual(Array(6).fill(401));
    const signed = { timestamp: good["stepwell-timestamp"], nonce: good["stepwell-nonce"] };
    expect(answer.headers.get("stepwell-signature")).toBe(
      signatureOf(SECRET, { ...signed, method: "REPLY", path: "/step", bodySha256: sha256Hex(await answer.text()) }),
    );
  });

  test("bad requests get a 4xx that names the cause", async () => {
    const raw = (body: string) => {
      const headers = signatureHeaders(SECRET, { method: "POST", path: "/step", bodySha256: sha256Hex(body) });
      return runner.api.request("POST", "/step", { body, headers });
    };
    expect(await raw("{")).toMatchObject({ status: 400, body: { error: "invalid_json" } });
    expect(await raw("null")).toMatchObject({ status: 400, body: { error: "invalid_request" } });
    expect((await step(request({ attempt: "one" }))).message).toMatch(/^attempt: /);
    expect((await step(request({ options: { timeout: "soon" } }))).message).toMatch(/^options.timeout: /);
    expect((await step(request({ inputMeta: { values: { nowhere: ["Date"] } } }))).error).toBe("invalid_value");
    expect((await step(request({ journalUrl: ledger.url }))).message).toContain("STEPWELL_BUNDLE_ORIGINS");
    expect(await runner.api.request("GET", "/step")).toMatchObject({ status: 404, body: { error: "not_found" } });
    expect((await runner.api.request("GET", "/status")).status).toBe(401);
  });

  test("a body over the limit is refused before it is read", async () => {
    const headers = signatureHeaders(SECRET, { method: "POST", path: "/step", bodySha256: "" });
    const sent = httpRequest(`${runner.url}/step`, { method: "POST", headers: { ...headers, "content-length": 1e9 } });
    sent.on("error", () => {}).flushHeaders();
    const [response] = await once(sent, "response");
    const [text] = await once(response, "data");
    sent.destroy();
    expect([response.statusCode, JSON.parse(text).message]).toEqual([
      413,
      "The request is 1000000000 bytes; the limit is 83886080.",
    ]);
  });
});

describe.concurrent("a runner", () => {
  test("with WORKFLOW_BUNDLE serves that bundle, reports its version, and runs no other", async () => {
    const path = join(folder, "bundle.mjs");
    writeFileSync(path, bundle);
    const fixed = await startRunner({ WORKFLOW_BUNDLE: path });
    const version = versionOf(sha256Hex(bundle));
    expect(await step(request({ bundle: undefined }), fixed)).toMatchObject({ output: { total: 42 } });
    expect((await fixed.status()).version).toBe(version);
    const other = await step(request({ bundle: undefined, workflowVersion: "0123456789abcdef" }), fixed);
    expect(other.error.message).toContain(`has version ${version} built in, and the run needs 0123456789abcdef`);
    await fixed.close();
  });

  test("ends an idle process, and fetches its bundle again if the cached copy is damaged", async () => {
    const parent = join(folder, "idle");
    const own = await startRunner({
      STEPWELL_BUNDLE_ORIGINS: origin,
      STEPWELL_RUNNER_DIR: parent,
      STEPWELL_TENANT_IDLE_MS: "0",
      STEPWELL_ISOLATION: "none",
    });
    const ref = publish(`${bundle}\n\n`);
    const visit = async () => {
      const { output } = await step(request({ workflowId: "place", stepId: "place", input: {}, bundle: ref }), own);
      await until(() => stillAlive([output.pid]).length === 0);
      return downloads.filter((path) => path === `/${ref.hash}`).length;
    };
    expect([await visit(), await visit()]).toEqual([1, 1]);
    writeFileSync(join(parent, readdirSync(parent)[0]!, "bundles", `${ref.hash}.mjs`), "throw new Error('damaged')");
    expect(await visit()).toBe(2);
    expect(await own.status()).toMatchObject({ executing: 0, queued: 0 });
    await own.close();
  });

  test("that is out of processes ends the one idle for longest", async () => {
    const own = await startRunner({ STEPWELL_BUNDLE_ORIGINS: origin, STEPWELL_RUNNER_PROCESSES: "2" });
    const pid = async (workflowVersion: string) =>
      (await step(request({ workflowId: "place", stepId: "place", input: {}, workflowVersion }), own)).output.pid;
    const [a, b, again] = [await pid("a"), await pid("b"), await pid("a"), await pid("c")];
    await until(() => stillAlive([b]).length === 0);
    expect([again, (await own.status()).warm]).toEqual([a, ["a", "c"]]);
    await own.close();
  });

  test("kills a process whose body blocks outside any step", async () => {
    const own = await startRunner({ STEPWELL_BUNDLE_ORIGINS: origin, STEPWELL_BODY_BLOCK_MS: "2000" });
    expect((await step(request({ workflowId: "blocked-body" }), own)).error).toMatchObject({
      code: "PROCESS_CRASHED",
      message: expect.stringContaining("outside any step blocked its process for 2 s"),
    });
    await own.close();
  });

  test("that is killed leaves no process or file behind, though a step is blocking", async () => {
    const parent = join(folder, "killed");
    const own = await startRunner({
      STEPWELL_BUNDLE_ORIGINS: origin,
      STEPWELL_RUNNER_DIR: parent,
      STEPWELL_ISOLATION: "none",
    });
    step(request({ workflowId: "family", stepId: "spawn" }), own).catch(() => {});
    const entry = await until(() => ledger.entries.find((name) => name.startsWith("family:")));
    const pids = own.pids();
    expect(pids).toEqual(expect.arrayContaining(entry.slice("family:".length).split(",").map(Number)));
    await own.close();
    await until(() => stillAlive(pids).length === 0 && readdirSync(parent).length === 0);
  });

  test.for<[Record<string, string>, string]>([
    [{ STEPWELL_RUNNER_SECRET: "" }, "Set STEPWELL_RUNNER_SECRET"],
    [{ PORT: "http" }, "PORT: Use a whole number from 0 to 65535"],
    [{ STEPWELL_BUNDLE_ORIGINS: "example.test" }, '"example.test" is not an origin'],
    [{ WORKFLOW_BUNDLE: join(folder, "missing.mjs") }, "cannot be read (ENOENT)"],
  ])("refuses to start with %o", async ([env, message]) => {
    await expect(startRunner(env)).rejects.toThrow(message);
  });
});
