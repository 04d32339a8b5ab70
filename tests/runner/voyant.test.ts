import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { sha256Hex } from "@stepwell/sdk/wire";
import { createHmacSigner } from "@voyant-travel/workflows/auth";
import { createCfContainerStepRunner } from "@voyantjs/workflows-orchestrator-cloudflare";
import { afterAll, beforeAll, expect, test } from "vitest";
import { buildBundle, type Ledger, startLedger } from "../harness/index.ts";
import { startRunner, type TestRunner } from "./runner.ts";

const VOYANT_STEP_SECRET = "a secret shared with Voyant";

let bundle: Buffer;
let ledger: Ledger;
let runner: TestRunner;
let origin: string;
const store = createServer((_, response) => response.end(bundle));

beforeAll(async () => {
  await once(store.listen(0, "127.0.0.1"), "listening");
  origin = `http://127.0.0.1:${(store.address() as AddressInfo).port}`;
  [bundle, ledger, runner] = await Promise.all([
    buildBundle(new URL("./workflows.fixture.ts", import.meta.url)),
    startLedger(),
    startRunner({ STEPWELL_RUNNER_SECRET: undefined, VOYANT_STEP_SECRET, STEPWELL_BUNDLE_ORIGINS: origin }),
  ]);
});
afterAll(async () => {
  await runner.close();
  ledger.close();
  store.close().closeAllConnections();
});

const recorded = (output: unknown) => ({ attempt: 1, status: "ok", output, startedAt: 1, finishedAt: 2 });

/** Sends a step through Voyant's own client, which also checks the signature of the answer. */
async function dispatch(runId: string, { secret = VOYANT_STEP_SECRET, hash = sha256Hex(bundle), ...step }: any = {}) {
  const run = createCfContainerStepRunner({
    namespace: { idFromName: (name) => name, get: () => ({ fetch: (request) => fetch(request) }) },
    baseUrl: runner.url,
    sign: await createHmacSigner(secret),
    resolveBundle: () => ({ url: `${origin}/bundle.mjs`, hash }),
  });
  return run({
    runId,
    workflowId: "order",
    workflowVersion: "v1",
    projectId: "prj_1",
    organizationId: "org_1",
    stepId: "ship",
    attempt: 1,
    input: { ledger: ledger.url, name: runId },
    options: { machine: "standard-1", timeout: "30s" },
    stepCtx: { signal: new AbortController().signal },
    journal: {
      stepResults: { price: recorded(40), "price#2": recorded(2) },
      waitpointsResolved: {},
      compensationsRun: {},
      metadataState: {},
      streamsCompleted: {},
    },
    ...step,
  });
}

test("Voyant's client executes a step, and a repeat is answered from memory", async () => {
  const entry = await dispatch("once", { hash: `sha256:${sha256Hex(bundle).toUpperCase()}` });
  expect(entry).toMatchObject({ status: "ok", attempt: 1, output: { total: 42, times: 1 }, runtime: "node" });
  expect(await dispatch("once")).toEqual(entry);
  expect(ledger.entries).toEqual(["once:ship"]);
});

test("failures reach it as signed entries with its own codes", async () => {
  const code = async (runId: string, changes: object) => (await dispatch(runId, changes)).error?.code;
  expect(await code("hash", { hash: sha256Hex("other") })).toBe("BUNDLE_LOAD_FAILED");
  expect(await code("workflow", { workflowId: "missing" })).toBe("WORKFLOW_NOT_FOUND");
  expect(await code("step", { stepId: "missing" })).toBe("STEP_NOT_EXECUTED");
});

test("a wrong secret is refused", async () => {
  expect((await dispatch("wrong", { secret: "another" })).error?.message).toMatch(/401.*unauthorized/);
  expect(ledger.count("wrong:ship")).toBe(0);
});

test("two organizations share neither a process nor an answer", async () => {
  const place = (organizationId: string) =>
    dispatch("same-id", { workflowId: "place", stepId: "place", input: undefined, organizationId });
  expect((await place("org_1")).output).not.toEqual((await place("org_2")).output);
});
