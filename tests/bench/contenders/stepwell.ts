import { startTestServer, type TestServerOptions } from "../../harness/index.ts";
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
    close: () => server.close(),
  };
}
