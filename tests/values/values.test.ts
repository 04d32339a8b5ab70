import { testWorkflow } from "@stepwell/infra/testing";
import { type Client, createClient } from "@stepwell/sdk/client";
import { createHandler } from "@stepwell/sdk/handler";
import { limits } from "@stepwell/sdk/values";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { engines, startTestServer, type TestServer, type TestTenant } from "../harness/index.ts";
import { firstChunk } from "./first-chunk.ts";
import * as workflows from "./values.fixture.ts";

const ID = "1234567890123456789";
const hi = Buffer.from("hi");
const buffersOutput = { live: Array(3).fill("aGk="), replayed: Array(4).fill("aGk="), step: hi };

test("a Buffer stays one in stepwell/testing", async () => {
  const script = [{ after: "1s", signal: "go", payload: hi }];
  const { output } = await testWorkflow(workflows.buffers, hi, { workflows, script, replayEveryStep: true });
  expect(output).toStrictEqual(buffersOutput);
});

describe.each(engines)("values on %s", (engine) => {
  let server: TestServer;
  let tenant: TestTenant;
  let client: Client;

  beforeAll(async () => {
    server = await startTestServer({ engine });
    tenant = await server.createTenant();
    await tenant.deploy(new URL("./values.fixture.ts", import.meta.url));
    client = createClient({ url: tenant.url, key: tenant.key });
  });
  afterAll(() => server?.close());

  test("a Buffer comes back as one, live and replayed", async () => {
    const run = await client.trigger("buffers", hi);
    await client.runs.signal(run.id, "go", hi);
    expect(await run.result()).toStrictEqual(buffersOutput);
    expect(await firstChunk(client, run.id, "out")).toStrictEqual(hi);
    expect(await client.triggerAndWait("collects", hi)).toEqual(["aGk="]);
  });

  test("one byte more is refused with both numbers", async () => {
    const numbers = "is 16777217 bytes; the limit is 16777216";
    await expect(client.trigger("echo", Buffer.alloc(limits.valueBytes + 1))).rejects.toThrow(numbers);
    await expect(client.triggerAndWait("allocates", limits.valueBytes + 1)).rejects.toThrow(numbers);
  });

  test("a token's URL keeps an integer exact", async () => {
    const run = await client.trigger("callback");
    const body = `{"id":${ID},"count":2,"huge":1e999}`;
    expect((await fetch(await firstChunk(client, run.id, "url"), { method: "POST", body })).status).toBe(200);
    expect(await run.result()).toEqual({ id: BigInt(ID), count: 2, huge: "1e999" });
  });

  test("large doubles from a client pass", async () => {
    const doubles = [2 ** 60, -1e21, Number.MAX_VALUE];
    expect(await client.triggerAndWait("echo", doubles)).toEqual(doubles);
  });

  test.each([
    ["/api/runs", `{"workflowId":"echo","input":{"id":${ID}}}`, "input.id"],
    ["/api/runs", `{"workflowId":"echo","context":{"a":1e999}}`, "context.a"],
    ["/api/runs/batch", `{"runs":[{"workflowId":"echo","input":${ID}}]}`, "runs[0].input"],
    ["/api/runs/r/signals", `{"name":"go","payload":${ID}}`, "payload"],
    ["/api/runs/r/events", `{"eventType":"paid","payload":${ID}}`, "payload"],
    ["/api/runs/r/tokens/t", `{"payload":${ID}}`, "payload"],
    ["/api/runs/r/resume", `{"seedResults":{"charge":${ID}}}`, "seedResults.charge"],
    ["/api/events", `{"eventType":"paid","payload":[${ID}]}`, "payload[0]"],
  ])("%s refuses %s with its path", async (route, body, path) => {
    expect(await tenant.request("POST", route, { body })).toMatchObject({
      status: 400,
      body: { error: "invalid_value", message: expect.stringContaining(`a number at ${path} that`) },
    });
  });

  test.each([
    ["native", "/api/runs", `{"workflowId":"echo","input":{"id":${ID}}}`, "input.id"],
    ["durably", "/trigger", `{"jobName":"echo","input":{"id":${ID}}}`, "input.id"],
    ["yieldstar", "/trigger", `{"executionId":"e","workflowId":"echo","params":{"id":${ID}}}`, "params.id"],
  ] as const)("a handler's %s dialect refuses it too", async (dialect, route, body, path) => {
    const request = new Request(`http://app.test/app${route}`, { method: "POST", body });
    const response = await createHandler(client, { dialect }).handle(request, "/app");
    expect([response.status, await response.text()]).toEqual([400, expect.stringContaining(`at ${path} that`)]);
  });
});
