import { engines } from "../../harness/index.ts";
import type { Check } from "../check.ts";
import { type Stepwell, startStepwell } from "../contenders/stepwell.ts";
import { figure, inFlight, median, medianMs, timeMs } from "../measure.ts";
import { checkedRun } from "../workloads.ts";

/** What a step, and a wake-up, cost as the journal grows. */
export default async function ({ quick }: { quick: boolean }): Promise<Check[]> {
  const [long, rounds] = quick ? [1000, 1] : [10_000, 3];
  const checks: Check[] = [];
  for (const engine of engines) {
    const stepwell = await startStepwell({ engine });
    try {
      await checkedRun(stepwell, "sequence", long);
      const costs = await inFlight(rounds, 1, async () => [
        (await medianMs(20, () => checkedRun(stepwell, "sequence", 100))) / 100,
        (await timeMs(() => checkedRun(stepwell, "sequence", long))) / long,
      ]);
      const [shortMs, longMs] = [0, 1].map((i) => median(costs.map((pair) => pair[i]!))) as [number, number];
      const [fewMs, manyMs] = (await wakeMs(stepwell, [long / 10, long], rounds)) as [number, number];
      checks.push(
        {
          name: `\`${engine}\`: a step of a ${figure(long)}-step run, against one of a 100-step run`,
          value: longMs / shortMs,
          atMost: 1.2,
          detail: `${figure(longMs)} and ${figure(shortMs)} ms`,
        },
        {
          name: `\`${engine}\`: waking a run of ${figure(long)} recorded steps, against one of ${figure(long / 10)}`,
          value: manyMs / fewMs,
          atMost: 12,
          detail: `${figure(manyMs)} and ${figure(fewMs)} ms`,
        },
      );
    } finally {
      await stepwell.close();
    }
  }
  return checks;
}

/** From signal to result for each size. A restart makes sure that each run is replayed from storage. */
async function wakeMs({ server, tenant }: Stepwell, sizes: number[], rounds: number): Promise<number[]> {
  const pause = async (steps: number) => {
    const { id } = await tenant.trigger("paused", { steps });
    await tenant.reaches(id, "waiting", 300_000);
    return id;
  };
  const wake = async (id: string) => {
    await tenant.post(`/api/runs/${id}/signals`, { name: "wake", payload: id });
    if ((await tenant.ended(id)).output !== id) throw new Error(`The run ${id} gave the wrong result`);
  };
  const warmUp = await pause(Math.max(...sizes));
  const ids = await inFlight(rounds * sizes.length, 1, (i) => pause(sizes[i % sizes.length]!));
  await server.restart();
  await wake(warmUp);
  const times = await inFlight(ids.length, 1, (i) => timeMs(() => wake(ids[i]!)));
  return sizes.map((_, size) => median(times.filter((_, i) => i % sizes.length === size)));
}
