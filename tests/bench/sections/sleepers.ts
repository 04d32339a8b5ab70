import { setTimeout as sleep } from "node:timers/promises";
import type { Check } from "../check.ts";
import { type Stepwell, startStepwell } from "../contenders/stepwell.ts";
import { cpuMs, memoryMb } from "../footprint.ts";
import { figure, inFlight, median, timeMs } from "../measure.ts";
import { throughput } from "../workloads.ts";

const BATCH = 100;

/** What sleeping runs cost a `sqlite` server, beside one that has none. */
export default async function ({ quick }: { quick: boolean }): Promise<Check[]> {
  const [count, rounds, restMs] = quick ? [2000, 1, 2000] : [100_000, 5, 30_000];
  const [empty, full] = await Promise.all([startStepwell({ engine: "sqlite" }), startStepwell({ engine: "sqlite" })]);
  /** The medians for the empty server and the full one, which take turns. */
  const compare = async (measure: (stepwell: Stepwell) => Promise<number>) => {
    const pairs = await inFlight(rounds, 1, async () => [await measure(empty), await measure(full)]);
    return [0, 1].map((i) => median(pairs.map((pair) => pair[i]!))) as [number, number];
  };
  const atRest = async () => {
    await sleep(restMs);
    const before = cpuMs(full.pids());
    await sleep(restMs);
    return { mb: memoryMb(full.pids()), cpuPercent: (100 * (cpuMs(full.pids()) - before)) / restMs };
  };

  try {
    // Any work grows a heap. This keeps that apart from what the sleeping runs hold.
    await throughput(full, count / 10);
    const before = await atRest();
    await inFlight(count / BATCH, 2, async () => {
      const batch = Array.from({ length: BATCH }, () => ({ workflowId: "sleeper" }));
      const { runs } = await full.tenant.post("/api/runs/batch", { runs: batch });
      await full.tenant.reaches(runs.at(-1).id, "waiting");
    });
    const after = await atRest();
    const { runs: awake } = await full.tenant.get(
      "/api/runs?workflowId=sleeper&status=queued&status=running&status=failed",
    );
    if (awake.length > 0) throw new Error(`Not every run is asleep: ${JSON.stringify(awake[0])}`);

    const [emptyStartMs, fullStartMs] = await compare(async ({ server }) => {
      await server.kill();
      return timeMs(() => server.start());
    });
    for (const stepwell of [empty, full]) await throughput(stepwell, 320);
    const [emptyRate, fullRate] = await compare((stepwell) => throughput(stepwell, quick ? 64 : 640));
    const many = figure(count);
    return [
      {
        name: `Memory that ${many} sleeping runs add`,
        value: after.mb - before.mb,
        unit: "MB",
        atMost: 50,
        detail: `${figure(after.mb)} and ${figure(before.mb)} MB, all processes`,
      },
      {
        name: "CPU that they add",
        value: after.cpuPercent - before.cpuPercent,
        unit: "% of a core",
        atMost: 0.5,
        detail: `${figure(after.cpuPercent)} and ${figure(before.cpuPercent)} % over ${restMs / 1000} s`,
      },
      {
        name: "A restart with them, against an empty one",
        value: fullStartMs / emptyStartMs,
        atMost: 2,
        detail: `${figure(fullStartMs)} and ${figure(emptyStartMs)} ms`,
      },
      {
        name: `Throughput with ${many} stored runs, against an empty store`,
        value: fullRate / emptyRate,
        atLeast: 0.8,
        detail: `${figure(fullRate)} and ${figure(emptyRate)} steps/s`,
      },
    ];
  } finally {
    await Promise.all([empty.close(), full.close()]);
  }
}
