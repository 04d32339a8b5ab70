import { availableParallelism } from "node:os";
import { startTestServer, type TestTenant } from "../../harness/index.ts";
import type { Check } from "../check.ts";
import { figure, inFlight, timeMs } from "../measure.ts";

const workflows = new URL("../../runner/neighbours.fixture.ts", import.meta.url);
const NAP_MS = 2_000;
const COMPUTE_MS = 250;

/** What one tenant's steps cost each other, when one kills their process and when all compute. */
export default async function ({ quick }: { quick: boolean }): Promise<Check[]> {
  const server = await startTestServer({ engine: "sqlite" });
  try {
    const tenant = await server.createTenant();
    await tenant.deploy(workflows);
    const checks: Check[] = [];
    const size = quick ? 50 : 300;
    const naps = () => completeAll(tenant, size, { workflowId: "napper", input: { ms: NAP_MS } });
    await naps();
    const calmMs = await timeMs(naps);
    for (const [death, how, atMost] of [
      ["exit", "calls process.exit", 3],
      ["silent", "dies with no clue", undefined],
    ] as const) {
      const culprit = tenant.run("napper", { ms: NAP_MS * 0.75, death });
      const disturbedMs = await timeMs(naps);
      await culprit;
      checks.push({
        name: `${size} two-second steps beside one that ${how}, against undisturbed`,
        value: disturbedMs / calmMs,
        atMost,
        detail: `${figure(disturbedMs)} ms against ${figure(calmMs)} ms`,
      });
    }

    // The steps count turns of a loop, so that one which waits for a core takes longer.
    const cores = availableParallelism();
    const count = (quick ? 10 : 60) * cores;
    const turns = (await tenant.run("counter", { ms: COMPUTE_MS })).output;
    const run = { workflowId: "counter", input: { turns } };
    const oneMs = (await timeMs(() => inFlight(3, 1, () => completeAll(tenant, 1, run)))) / 3;
    const allMs = await timeMs(() => completeAll(tenant, count, run));
    checks.push({
      name: `The share of ${cores} cores that a burst of ${count} CPU-bound steps uses`,
      value: (count * oneMs) / allMs / cores,
      atLeast: 0.7,
      detail: `${figure(allMs)} ms for all, and ${figure(oneMs)} ms for one`,
    });
    return checks;
  } finally {
    await server.close();
  }
}

async function completeAll(tenant: TestTenant, count: number, run: { workflowId: string; input: object }) {
  const runs = await inFlight(count, count, () => tenant.run(run.workflowId, run.input));
  const failed = runs.find(({ status }) => status !== "completed");
  if (failed) throw new Error(`A run ended as ${failed.status}: ${failed.error?.message}`);
}
