import { createClient } from "@stepwell/sdk/client";
import { build } from "esbuild";
import type { Miniflare } from "miniflare";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startWorkerd, workerOf } from "../cloudflare/home/workerd.ts";
import { startTestServer, type TestServer, temporaryFolder } from "../harness/index.ts";
import { collect, workflowsFile } from "./app.ts";

/** One client and two handlers serve every request, as in an app. */
const source = (options: object) => `
  import { createClient } from "@stepwell/sdk/client";
  import { createHandler } from "@stepwell/sdk/handler";
  const client = createClient(${JSON.stringify(options)});
  const handlers = { native: createHandler(client), durably: createHandler(client, { dialect: "durably" }) };
  export default {
    async fetch(request) {
      const name = new URL(request.url).pathname.split("/")[1];
      if (name in handlers) return handlers[name].handle(request, "/" + name);
      const output = await client.triggerAndWait("echo", new Map([["at", new Date(5)]]));
      return Response.json(output.get("at").getTime());
    },
  };`;

let server: TestServer;
let worker: Miniflare;
let url: string;

beforeAll(async () => {
  server = await startTestServer();
  const tenant = await server.createTenant();
  await tenant.deploy(workflowsFile);
  const { outputFiles } = await build({
    stdin: { contents: source({ url: server.url, key: tenant.key }), resolveDir: import.meta.dirname },
    conditions: ["@stepwell/source", "workerd"],
    ...{ bundle: true, write: false },
    format: "esm",
  });
  const app = workerOf("app", { "index.js": outputFiles![0]!.text }, {});
  worker = await startWorkerd([app], temporaryFolder(), 0, console.error);
  url = (await worker.ready).origin;
});
afterAll(() => Promise.all([worker?.dispose(), server?.close()]));

test("the client works in a Worker", async () => {
  expect(await (await fetch(url)).json()).toBe(5);
});

test("a handler in a Worker serves a run's whole feed", async () => {
  const client = createClient({ url: `${url}/native`, key: null });
  const run = await client.trigger("gated");
  const frames = collect(run.subscribe());
  await client.runs.signal(run.id, "go", "done");
  expect((await frames).filter(({ type }) => type === "log")).toHaveLength(3);
  expect(await run.result()).toBe("done");
});

test("requests that a Worker serves side by side share a Durably handler", async () => {
  const trigger = (n: number) =>
    fetch(`${url}/durably/trigger`, {
      method: "POST",
      body: JSON.stringify({ jobName: "double", input: { n }, concurrencyKey: "one", coalesce: "skip" }),
    });
  const answers = await Promise.all([1, 2, 3, 4, 5, 6].map(trigger));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200, 200, 200]);
});
