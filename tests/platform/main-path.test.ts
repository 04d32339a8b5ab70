import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { sha256Hex, signatureHeaders } from "@stepwell/sdk/wire";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  allEngines,
  buildBundle,
  cli,
  type Ledger,
  signal,
  startLedger,
  startTestServer,
  type TestServer,
  TestTenant,
  until,
} from "../harness/index.ts";

const file = fileURLToPath(new URL("./workflows.fixture.ts", import.meta.url));

function withOneByteChanged(bundle: Buffer): Buffer {
  return Buffer.from(bundle.toString("latin1").replace("The bank is busy", "The tank is busy"), "latin1");
}

// The main path is the one scenario that `npm test` runs on every engine.
describe.each(allEngines)("on the %s engine", (engine) => {
  let server: TestServer;
  let ledger: Ledger;
  let acme: TestTenant;
  let version: string;

  beforeAll(async () => {
    [server, ledger] = await Promise.all([startTestServer({ engine }), startLedger()]);
    const created = await cli([
      "tenants",
      "create",
      "acme",
      "--json",
      "--url",
      server.url,
      "--key",
      server.operatorKey,
    ]);
    acme = new TestTenant(server.url, created.json());
    ({ version } = (await acme.cli(["deploy", "--file", file, "--json"])).json());
  });
  afterAll(async () => {
    ledger?.close();
    await server?.close();
  });

  test("a workflow with steps, a retry and a sleep is deployed, triggered and read from the CLI", async () => {
    const input = JSON.stringify({ ledger: ledger.url, tag: "order", amount: 21 });
    const run = (await acme.cli(["trigger", "order", "--input", input, "--wait", "--json"])).json();
    expect(run).toMatchObject({ status: "completed", workflowVersion: version, output: { charged: 42 } });
    expect(run.output.sleptMs).toBeGreaterThanOrEqual(300);
    expect(ledger.entries).toEqual(["order:reserve", "order:charge", "order:charge"]);
    expect((await acme.get(`/api/runs/${run.id}/steps`)).steps).toMatchObject([
      { name: "reserve", status: "completed", attempts: 1, output: 21 },
      { name: "charge", status: "completed", attempts: 2, output: 42 },
    ]);
    await until(async () => (await acme.get("/api/runs?status=completed")).runs.length === 1);
    expect((await acme.cli(["runs", "list", "--json"])).stdout).toContain(run.id);
  });

  test("an upload that is changed, unsigned, stale or repeated is refused", async () => {
    const bundle = await buildBundle(file);
    const path = "/api/deployments";
    const sign = (at?: number) =>
      signatureHeaders(acme.signingSecret, { method: "POST", path, bodySha256: sha256Hex(bundle) }, at);
    const upload = async (body: Buffer, headers = {}) => {
      const answer = await acme.request("POST", path, { body, headers });
      return [answer.status, answer.body.error];
    };
    const refused = [401, "invalid_signature"];
    expect(await upload(withOneByteChanged(bundle), sign())).toEqual(refused);
    expect(await upload(bundle)).toEqual(refused);
    expect(await upload(bundle, sign(Date.now() - 6 * 60_000))).toEqual(refused);
    const once = sign();
    expect(await upload(bundle, once)).toEqual([200, undefined]);
    expect(await upload(bundle, once)).toEqual(refused);
  });

  test("a second tenant can neither read nor list the first one's runs", async () => {
    const rival = await server.createTenant();
    const { id } = await acme.run("count", { steps: 1 });
    await until(async () => (await acme.get("/api/runs")).runs.some((run: any) => run.id === id));
    expect((await rival.get("/api/runs")).runs).toEqual([]);
    for (const path of ["", "/steps", "/logs", "/journal"]) {
      const theirs = await rival.request("GET", `/api/runs/${id}${path}`);
      const nobodys = await rival.request("GET", `/api/runs/never-existed${path}`);
      expect(theirs.status).toBe(404);
      expect(JSON.stringify(theirs.body).replaceAll(id, "never-existed")).toBe(JSON.stringify(nobodys.body));
    }
  });

  test.each([
    ["an unknown workflow", { workflowId: "odrer" }, 404, /odrer/],
    ["bad input", { workflowId: "order", input: { ledger: "", tag: "", amount: -1 } }, 400, /amount/],
    ["malformed JSON", '{"workflowId": "order",', 400, /JSON/],
  ])("%s is refused with its cause", async (_case, body, status, cause) => {
    const answer = await acme.request("POST", "/api/runs", { body });
    expect(answer).toMatchObject({ status, body: { message: expect.stringMatching(cause) } });
  });

  test("the runner refuses a stored bundle changed by one byte, and the run waits until it is mended", async () => {
    const bundle = await buildBundle(file);
    const stored = join(server.data, "bundles/acme/production", sha256Hex(bundle));
    expect(readFileSync(stored).equals(bundle)).toBe(true);
    writeFileSync(stored, withOneByteChanged(bundle));
    // A new runner has no copy of its own.
    signal(server.pids().runner!, "SIGKILL");

    const { id } = await acme.trigger("chain", { ledger: ledger.url, tag: "tampered" });
    await acme.reaches(id, (run) => run.waitingOn?.message.includes("SHA-256"));
    expect(ledger.count("tampered:a")).toBe(0);
    writeFileSync(stored, bundle);
    expect(await acme.ended(id)).toMatchObject({ status: "completed", output: "a1 b1 c1" });
  });
});
