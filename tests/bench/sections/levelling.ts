import { engines } from "../../harness/index.ts";
import type { Check } from "../check.ts";
import { startStepwell } from "../contenders/stepwell.ts";
import { memoryMb, openFiles } from "../footprint.ts";
import { figure, inFlight, median } from "../measure.ts";
import { checkedRun } from "../workloads.ts";

const SAMPLES = 40;
const gauges = { "memory (MB)": memoryMb, "open files": openFiles };

/** Whether each process stops growing. A steady leak would put the last quarter at up to 2.3 times the second. */
export default async function ({ quick }: { quick: boolean }): Promise<Check[]> {
  const checks: Check[] = [];
  for (const engine of engines) {
    const runs = (engine === "sqlite" ? 100_000 : 10_000) / (quick ? 25 : 1);
    const stepwell = await startStepwell({ engine });
    try {
      const series = new Map<string, number[]>();
      for (let sample = 0; sample < SAMPLES; sample++) {
        await inFlight(runs / SAMPLES, 32, () => checkedRun(stepwell, "sequence", 3));
        const { server, runner, workerd, tenants } = stepwell.server.pids();
        const processes = { server: [server], runner: [runner!], tenants, ...(workerd && { workerd: [workerd] }) };
        for (const [process, pids] of Object.entries(processes)) {
          for (const [gauge, read] of Object.entries(gauges)) {
            const name = `${process}, ${gauge}`;
            series.set(name, [...(series.get(name) ?? []), read(pids)]);
          }
        }
      }
      for (const [name, samples] of series) {
        const quarters = [0, 1, 2, 3].map((i) => median(samples.slice((i * SAMPLES) / 4, ((i + 1) * SAMPLES) / 4)));
        checks.push({
          name: `\`${engine}\`, ${figure(runs)} runs, last quarter against second: ${name}`,
          value: quarters[3]! / quarters[1]!,
          atMost: 1.15,
          detail: quarters.map(figure).join(", "),
        });
      }
    } finally {
      await stepwell.close();
    }
  }
  return checks;
}
