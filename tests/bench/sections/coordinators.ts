import { engines, startTestServer, type TestTenant, until } from "../../harness/index.ts";
import type { Check } from "../check.ts";
import { median, timeMs } from "../measure.ts";

const SAMPLES = 60;

/** Waking one waiting run, and admitting one queued run, must not cost more among many than among few. */
export default async function ({ quick }: { quick: boolean }): Promise<Check[]> {
  const checks: Check[] = [];
  for (const engine of engines) {
    // workerd keeps a file for each run, and takes minutes to make 100,000 of them.
    const sizes = [500, quick ? 2_000 : engine === "sqlite" ? 50_000 : 5_000];
    const server = await startTestServer({ engine });
    try {
      const crowds = [];
      for (const size of sizes) crowds.push(await crowdOf(await server.createTenant(), size));
      for (const name of ["wake", "admit"] as const) {
        const samples = crowds.map((): number[] => []);
        for (let n = 0; n < SAMPLES; n++)
          for (const [i, crowd] of crowds.entries()) samples[i]!.push(await timeMs(() => crowd[name](n)));
        const [few, many] = samples.map(median);
        const what = name === "wake" ? "waking one waiting run" : "admitting one queued run";
        checks.push({
          name: `${engine}: ${what} of ${sizes[1]}, against 500`,
          value: many! / few!,
          atMost: 2,
          detail: `${many!.toFixed(1)} ms against ${few!.toFixed(1)} ms`,
        });
      }
    } finally {
      await server.close();
    }
  }
  return checks;
}

async function crowdOf(t: TestTenant, size: number) {
  await t.deploy(new URL("../coordinators.fixture.ts", import.meta.url));
  for (let from = 0; from < size; from += 500) {
    for (const workflowId of ["listener", "queued"]) {
      const runs = Array.from({ length: 500 }, (_, i) => ({
        workflowId,
        runId: `${workflowId}-${from + i}`,
        input: from + i,
        priority: -from - i,
      }));
      // The first run goes alone, so that it is the one that holds the slot.
      if (from === 0 && workflowId === "queued") await t.reaches((await t.post("/api/runs", runs[0])).id, "waiting");
      await until(async () => (await t.request("POST", "/api/runs/batch", { body: { runs } })).status === 200);
    }
    await t.reaches(`listener-${from + 499}`, "waiting");
  }
  await t.reaches(`queued-${size - 1}`, (run) => run.waitingOn?.message.includes("limit"));

  const completes = async (runId: string) => {
    const { status } = await t.ended(runId);
    if (status !== "completed") throw new Error(`${runId} is ${status}`);
  };
  return {
    async wake(n: number) {
      const { woke } = await t.post("/api/events", { eventType: "ready", payload: { n } });
      if (woke.length !== 1) throw new Error(`The event woke ${woke.length} runs`);
      await completes(woke[0]);
    },
    /** The next run's signal is sent first, so it ends as soon as it has its slot. Every other run holds its slot. */
    async admit(n: number) {
      for (const next of [2 * n + 1, 2 * n]) await t.post(`/api/runs/queued-${next}/signals`, { name: "done" });
      await completes(`queued-${2 * n + 1}`);
    },
  };
}
