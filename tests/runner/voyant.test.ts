import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { sha256Hex } from "@stepwell/sdk/wire";
import { defineWorkflow } from "@voyant-travel/workflows";
import { createHmacSigner } from "@voyant-travel/workflows/auth";
import { executeWorkflowStep } from "@voyant-travel/workflows/handler";
import {
  createCfContainerStepRunner,
  handleDurableObjectAlarm,
  handleDurableObjectRequest,
} from "@voyantjs/workflows-orchestrator-cloudflare";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { buildBundle, type Ledger, startLedger } from "../harness/index.ts";
import { startRunner, type TestRunner } from "./runner.ts";
import { bodies } from "./voyant-bodies.ts";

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
    buildBundle(new URL("./voyant.fixture.ts", import.meta.url)),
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

/** Voyant's own client, which also checks the signature of the answer. */
async function stepRunner(secret = VOYANT_STEP_SECRET, hash = sha256Hex(bundle)) {
  return createCfContainerStepRunner({
    namespace: { idFromName: (name) => name, get: () => ({ fetch: (request) => fetch(request) }) },
    baseUrl: runner.url,
    sign: await createHmacSigner(secret),
    resolveBundle: () => ({ url: `${origin}/bundle.mjs`, hash }),
  });
}

async function dispatch(runId: string, { secret, hash, ...step }: any = {}) {
  const run = await stepRunner(secret, hash);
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

test("an error's advice on retries reaches Voyant in the codes that it acts on", async () => {
  const fail = async (input: string) => (await dispatch(input, { workflowId: "failing", stepId: "fail", input })).error;
  expect(await fail("fatal")).toMatchObject({ category: "USER_ERROR", code: "FATAL", message: "Never." });
  expect(await fail("later")).toMatchObject({ code: "RETRYABLE", data: { retryAfter: 2000 } });
  expect(await fail("plain")).toMatchObject({ code: "STEP_FAILED" });
});

describe.concurrent("a wait that cannot be answered", () => {
  const after = async (runId: string, waitpointsResolved: object) => {
    const step = { workflowId: "strict", stepId: "show", journal: { stepResults: {}, waitpointsResolved } };
    return (await dispatch(runId, step)).error;
  };
  const signal = (fields: object) => ({ kind: "SIGNAL", resolvedAt: 1, source: "live", ...fields });

  test.for([
    ["is open", {}],
    ["has another place in the body", { "signal:count:2": signal({ payload: 1 }) }],
    ["has a payload that its schema refuses", { "signal:count:1": signal({ payload: "one" }) }],
  ] as const)("is named if it %s", async ([name, waitpoints]) => {
    expect(await after(name, waitpoints)).toMatchObject({
      code: "STEP_NOT_EXECUTED",
      message: expect.stringContaining("(signal:count"),
    });
  });

  test("is refused if its payload is stored elsewhere", async () => {
    const error = await after("elsewhere", { "signal:count:1": signal({ payloadRef: { location: "EXTERNAL" } }) });
    expect(error?.message).toMatch(/400.*signal:count:1.payloadRef: A runner does not fetch payloads/);
  });
});

/** A run under Voyant's own orchestrator and executor, which send each of its steps to the runner. */
async function orchestrate(workflowId: string, { runId = workflowId, passesInput = false, ...trigger }: any = {}) {
  const send = await stepRunner();
  const stored = new Map<string, any>();
  let aheadMs = 0;
  const invoke = async (request: any) => {
    const run = (input: unknown, ctx: any) =>
      bodies[request.workflowId]!(input, ctx, {
        sleep: ctx.sleep,
        token: (tokenId) => ctx.waitForToken({ tokenId }),
        events: ctx.waitForEvent,
      });
    const body = await executeWorkflowStep(defineWorkflow({ id: request.workflowId, run }), {
      ...request,
      environment: { project: { id: "prj_1" }, organization: { id: "org_1" } },
      runStartedAt: request.runMeta.startedAt,
      stepRunner: passesInput ? (step) => send({ ...step, input: request.input }) : send,
    });
    return { status: 200, body };
  };
  const object: any = {
    storage: {
      get: async (key: string) => stored.get(key),
      put: async (key: string, value: unknown) => void stored.set(key, value),
    },
    dispatcher: () => invoke,
    now: () => Date.now() + aheadMs,
  };
  const post = async (path: string, body: object) => {
    const request = new Request(`http://voyant.test${path}`, { method: "POST", body: JSON.stringify(body) });
    const response = await handleDurableObjectRequest(request, object);
    expect(response.status, await response.text()).toBe(200);
  };
  await post("/trigger", { runId, workflowId, workflowVersion: "v1", tenantMeta: {}, ...trigger });
  return {
    event: (eventType: string, payload: unknown) =>
      post("/resume", { injection: { kind: "EVENT", eventType, payload } }),
    signal: (name: string, payload?: unknown) => post("/resume", { injection: { kind: "SIGNAL", name, payload } }),
    token: (tokenId: string, payload: unknown) => post("/resume", { injection: { kind: "MANUAL", tokenId, payload } }),
    pass(hours: number) {
      aheadMs += hours * 3_600_000;
      return handleDurableObjectAlarm(object);
    },
    result() {
      const { status, output, error } = stored.get("record");
      return status === "completed" ? output : (error ?? status);
    },
  };
}

describe.concurrent("under Voyant's orchestrator", () => {
  test("a step runs after a delayed start and sleeps, with the journal's clock", async () => {
    const run = await orchestrate("sleeps", { delay: "1m" });
    for (const hours of [1, 1, 24]) await run.pass(hours);
    expect(run.result()).toEqual({ first: 1, hours: 24 });
  });

  test("a step runs after an event, a signal and a wait that ended with no payload", async () => {
    const run = await orchestrate("messages");
    await run.event("order:paid", { id: 1 });
    await run.signal("note", false);
    await run.signal("note");
    expect(run.result()).toEqual({ paid: { id: 1 }, notes: [false, null] });
  });

  test("steps run while tokens are open and after they are completed, whoever chose their ids", async () => {
    const run = await orchestrate("tokens");
    await run.token("tok_1", "first");
    await run.pass(1);
    await run.token("approval", "second");
    expect(run.result()).toEqual(["first", "second"]);
  });

  test("a step fails, naming the token, where the journal cannot tell which of two was completed", async () => {
    const run = await orchestrate("mixedTokens");
    await run.token("tok_1", "either");
    expect(run.result()).toMatchObject({ code: "STEP_NOT_EXECUTED", message: expect.stringContaining("token:token") });
  });

  test("a step runs after children that completed, failed and were detached", async () => {
    expect((await orchestrate("children")).result()).toEqual({
      output: 4,
      failure: { message: "Too few.", code: "FEW" },
    });
  });

  test("a payload goes to its own wait, not to an earlier one of that name", async () => {
    const run = await orchestrate("abandoned");
    await run.signal("note", "mine");
    expect(run.result()).toBe("mine");
  });

  test("steps run in and after a loop over events", async () => {
    const run = await orchestrate("loop");
    for (const payload of ["a", "b", { __voyantStreamEnd: true }]) await run.event("tick", payload);
    await run.pass(1);
    expect(run.result()).toEqual(["a", "b"]);
  });

  test("steps and waits inside ctx.parallel are found", async () => {
    const run = await orchestrate("parallel");
    await run.signal("b", 2);
    await run.signal("a", 1);
    expect(run.result()).toEqual({ items: ["a", "b"], signals: [1, 2] });
  });

  test("a repeated step name gives its first result, as it does there", async () => {
    expect((await orchestrate("repeated")).result()).toEqual([1, 1]);
  });

  test("a body that needs the input is told how to get it", async () => {
    const input = { name: "Ada" };
    expect((await orchestrate("greeting", { input })).result().message).toContain("The request has no `input`");
    expect((await orchestrate("greeting", { input, runId: "wrapped", passesInput: true })).result()).toBe("Ada");
  });
});
