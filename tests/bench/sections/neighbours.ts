import { setTimeout as delay } from "node:timers/promises";
import { startTestServer, type TestServer, type TestTenant, until } from "../../harness/index.ts";
import type { Check } from "../check.ts";
import { memoryMb } from "../footprint.ts";
import { figure, medianMs, timeMs } from "../measure.ts";

interface Load {
  name: string;
  /** How many runs complete. */
  runs: number;
  prepare?(noisy: TestTenant, server: TestServer): Promise<void>;
  start(noisy: TestTenant): Promise<unknown>;
}

const PATIENCE_MS = 600_000;
/** Longer than an idle execution stays open. */
const LINGER_MS = 2_000;

/** What one tenant's large values do to the latency of another's runs, and to memory. */
export default async function ({ quick }: { quick: boolean }): Promise<Check[]> {
  const [megabytes, returning, waking] = quick ? [20, 20, 10] : [300, 200, 120];
  const loads: Load[] = [
    { name: `a step streams ${megabytes} MB`, runs: 1, start: (noisy) => noisy.trigger("streams", megabytes) },
    {
      name: `${returning} runs each return 1 MB`,
      runs: returning,
      start: (noisy) => triggerMany(noisy, "returns", returning),
    },
    {
      name: `${waking} runs with 1 MB journals wake, 5 at a time`,
      runs: waking,
      async prepare(noisy, server) {
        await server.operator.call("PATCH", `/api/tenants/${noisy.tenant}`, { quotas: { executingRuns: 5 } });
        await triggerMany(noisy, "wakes", waking);
        await countReaches(noisy, "waiting", waking);
        await delay(LINGER_MS);
      },
      start: (noisy) => noisy.post("/api/events", { eventType: "wake" }),
    },
  ];
  const checks: Check[] = [];
  for (const load of loads) checks.push(...(await measure(load)));
  return checks;
}

/** Each load has a fresh server, so that its memory is its own. */
async function measure({ name, runs, prepare, start }: Load): Promise<Check[]> {
  const server = await startTestServer({ engine: "sqlite" });
  try {
    const [quiet, noisy] = [await server.createTenant(), await server.createTenant()];
    await quiet.deploy(new URL("../fairness.fixture.ts", import.meta.url));
    await noisy.deploy(new URL("../neighbours.fixture.ts", import.meta.url));
    await prepare?.(noisy, server);
    await medianMs(200, () => threeSteps(quiet));
    const idleMs = await medianMs(200, () => threeSteps(quiet));
    const idleMb = memoryMb(server.pids().all);

    let isLoaded = true;
    let peakMb = idleMb;
    const timings: number[] = [];
    const load = timeMs(() => start(noisy).then(() => countReaches(noisy, "completed", runs))).finally(() => {
      isLoaded = false;
    });
    const probe = async () => {
      for (let sampledAt = 0; isLoaded; ) {
        timings.push(await timeMs(() => threeSteps(quiet)));
        // Between two timings, as reading it blocks this process.
        if (performance.now() - sampledAt < 250) continue;
        peakMb = Math.max(peakMb, memoryMb(server.pids().all));
        sampledAt = performance.now();
      }
    };
    const [loadMs] = await Promise.all([load, probe()]);
    const p99Ms = timings.toSorted((a, b) => a - b)[Math.ceil(timings.length * 0.99) - 1]!;
    return [
      {
        name: `A 3-step run's p99 while ${name}, against 5 times idle or 100 ms`,
        value: p99Ms / Math.max(5 * idleMs, 100),
        atMost: 1,
        detail:
          `${figure(p99Ms)} ms of ${timings.length} runs, idle ${figure(idleMs)} ms; ` +
          `the load took ${figure(loadMs / 1_000)} s`,
      },
      {
        name: "Peak memory of all processes meanwhile",
        value: peakMb,
        unit: "MB",
        detail: `${figure(idleMb)} MB before`,
      },
    ];
  } finally {
    await server.close();
  }
}

function triggerMany(tenant: TestTenant, workflowId: string, count: number): Promise<unknown> {
  return tenant.post("/api/runs/batch", { runs: Array.from({ length: count }, () => ({ workflowId })) });
}

async function countReaches(tenant: TestTenant, status: string, count: number): Promise<void> {
  await until(async () => (await tenant.get("/api/stats/counts")).counts[status] >= count, PATIENCE_MS);
}

async function threeSteps(tenant: TestTenant): Promise<void> {
  const { status } = await tenant.run("three-steps");
  if (status !== "completed") throw new Error(`A run ended as ${status}.`);
}
