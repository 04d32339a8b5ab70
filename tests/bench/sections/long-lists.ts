import { startTestServer, type TestTenant, until } from "../../harness/index.ts";
import type { Check } from "../check.ts";
import { figure, inFlight, median, timeMs } from "../measure.ts";

const RUNS = 1_000;
const VALUE_BYTES = 15_000;
const READERS = 4;

/** What one tenant's long lists do to the latency of another's runs. */
export default async function ({ quick }: { quick: boolean }): Promise<Check[]> {
  const probes = quick ? 100 : 500;
  const server = await startTestServer({ engine: "sqlite" });
  try {
    const [quiet, noisy] = [await server.createTenant(), await server.createTenant()];
    await quiet.deploy(new URL("../fairness.fixture.ts", import.meta.url));
    await noisy.deploy(new URL("../long-lists.fixture.ts", import.meta.url));
    const runs = Array.from({ length: 100 }, () => ({ workflowId: "echo", input: "x".repeat(VALUE_BYTES) }));
    for (let sent = 0; sent < RUNS; sent += runs.length) await noisy.post("/api/runs/batch", { runs });
    await until(async () => (await noisy.get("/api/stats/counts")).counts.completed === RUNS, 300_000);

    const probe = () => inFlight(probes, 1, () => timeMs(() => threeSteps(quiet)));
    await probe();
    const idle = await probe();
    let listing = true;
    const pagesMs: number[] = [];
    const list = async () => {
      while (listing) pagesMs.push(await timeMs(() => readPage(server.url, noisy)));
    };
    const [loaded] = await Promise.all([
      probe().finally(() => {
        listing = false;
      }),
      inFlight(READERS, READERS, list),
    ]);
    return [
      {
        name: `A 3-step run's p99 while another tenant lists ${figure(RUNS)} long runs, ${READERS} at once, to its limit`,
        value: p99(loaded) / Math.max(5 * median(idle), 100),
        atMost: 1,
        detail:
          `${figure(p99(loaded))} ms; the limit is 100 ms or 5 times the idle ${figure(median(idle))} ms; ` +
          `${pagesMs.length} pages took ${figure(median(pagesMs))} ms each`,
      },
    ];
  } finally {
    await server.close();
  }
}

/** Counts the page's bytes and parses none, as this process also times the other tenant's runs. */
async function readPage(url: string, { key }: TestTenant): Promise<void> {
  const response = await fetch(`${url}/api/runs?limit=${RUNS}`, { headers: { authorization: `Bearer ${key}` } });
  let bytes = 0;
  for await (const piece of response.body!) bytes += piece.length;
  if (bytes < 2 * RUNS * VALUE_BYTES) throw new Error(`A page had only ${bytes} bytes.`);
}

async function threeSteps(tenant: TestTenant): Promise<void> {
  const { status } = await tenant.run("three-steps");
  if (status !== "completed") throw new Error(`A run ended as ${status}.`);
}

function p99(timings: number[]): number {
  return timings.toSorted((a, b) => a - b)[Math.ceil(timings.length * 0.99) - 1]!;
}
