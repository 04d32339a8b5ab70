import { startTestServer, type TestTenant, until } from "../../harness/index.ts";
import type { Check } from "../check.ts";
import { figure, median, medianMs, timeMs } from "../measure.ts";

const workflows = new URL("../fairness.fixture.ts", import.meta.url);

/** What one tenant's flood of runs does to the latency of another's. */
export default async function ({ quick }: { quick: boolean }): Promise<Check[]> {
  const size = quick ? 2_000 : 10_000;
  const server = await startTestServer({ engine: "sqlite" });
  try {
    const [quiet, noisy] = [await server.createTenant(), await server.createTenant()];
    for (const tenant of [quiet, noisy]) await tenant.deploy(workflows);
    await threeSteps(noisy);
    await medianMs(200, () => threeSteps(quiet));
    const idleMs = await medianMs(200, () => threeSteps(quiet));

    let flooding = true;
    const flood = timeMs(async () => {
      const runs = Array.from({ length: 1_000 }, () => ({ workflowId: "three-steps" }));
      for (let sent = 0; sent < size; sent += runs.length) await noisy.post("/api/runs/batch", { runs });
      await until(async () => (await noisy.get("/api/stats/counts")).counts.completed > size, 600_000);
    }).finally(() => {
      flooding = false;
    });
    const timings: number[] = [];
    const probe = async () => {
      while (flooding) timings.push(await timeMs(() => threeSteps(quiet)));
    };
    const [floodMs] = await Promise.all([flood, probe()]);
    const floodedMs = median(timings);
    return [
      {
        name: `A 3-step run's p50 while another tenant floods ${figure(size)} runs, against idle`,
        value: floodedMs / idleMs,
        atMost: 5,
        detail:
          `${figure(floodedMs)} ms against ${figure(idleMs)} ms; slowest of ${timings.length} ` +
          `${figure(Math.max(...timings))} ms; the flood took ${figure(floodMs / 1_000)} s`,
      },
    ];
  } finally {
    await server.close();
  }
}

async function threeSteps(tenant: TestTenant): Promise<void> {
  const { status } = await tenant.run("three-steps");
  if (status !== "completed") throw new Error(`A run ended as ${status}.`);
}
