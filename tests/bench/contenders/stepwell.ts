import { once } from "node:events";
import { get, type IncomingMessage } from "node:http";
import { createInterface } from "node:readline";
import { startTestServer, type TestServerOptions } from "../../harness/index.ts";
import type { Interactive, Stamp } from "../interactions.ts";
import type { Shape } from "../workloads.ts";
import { post } from "./post.ts";

export const fixture = new URL("../workflows.fixture.ts", import.meta.url);

export type Stepwell = Awaited<ReturnType<typeof startStepwell>>;

/** `stepwell serve` as it ships, through its public API. */
export async function startStepwell(options: TestServerOptions) {
  const server = await startTestServer(options);
  const tenant = await server.createTenant();
  await tenant.deploy(fixture);
  const headers = { authorization: `Bearer ${tenant.key}` };
  return {
    server,
    tenant,
    async run(workflowId: Shape, steps: number) {
      const run = await post(`${server.url}/api/runs?wait=60s`, { workflowId, input: { steps } }, headers);
      return (run.status === "completed" ? run : await tenant.ended(run.id, 300_000)).output;
    },
    pids: () => server.pids().all,
    roles() {
      const { server: main, workerd, runner, tenants } = server.pids();
      return {
        server: workerd ? [main, workerd] : [main],
        supervisor: runner ? [runner] : [],
        "tenant processes": tenants,
      };
    },
    async interactive(): Promise<Interactive> {
      await tenant.deploy(new URL("../interactions.fixture.ts", import.meta.url));
      return {
        run: async (workflowId, input) =>
          (await post(`${server.url}/api/runs?wait=60s`, { workflowId, input }, headers)).output,
        signal: (runId, payload) => post(`${server.url}/api/runs/${runId}/signals`, { name: "go", payload }, headers),
        async follow(runId) {
          const request = get(`${server.url}/api/runs/${runId}/streams/out`, { headers });
          const [response] = await once(request, "response");
          return chunksOf(response);
        },
      };
    },
    close: () => server.close(),
  };
}

async function* chunksOf(response: IncomingMessage): AsyncIterable<Stamp> {
  for await (const line of createInterface({ input: response })) {
    const event = line.startsWith("data:") ? JSON.parse(line.slice("data:".length)) : undefined;
    if (event?.type === "stream.chunk") yield event.chunk;
  }
}
