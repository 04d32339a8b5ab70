// One contender's turn, in a process of its own: `turn.ts NAME SCALE` prints its figures as JSON.
import { setTimeout as sleep } from "node:timers/promises";
import { temporaryFolder } from "../harness/index.ts";
import { startStepwell } from "./contenders/stepwell.ts";
import { memoryMb } from "./footprint.ts";
import { type Contender, checkedRun, workloads } from "./workloads.ts";

const [name, scale] = [process.argv[2]!, Number(process.argv[3])];
const contender: Contender =
  name === "sqlite" || name === "workerd"
    ? await startStepwell({ engine: name })
    : await (await import(`./peers/${name}.mjs`)).start(temporaryFolder());

try {
  await checkedRun(contender, "sequence", 3);
  await sleep(3000 * scale);
  const figures: Record<string, number> = { idleMb: memoryMb(contender.pids()) };
  // The first pass only warms up. The last workload is throughput, so that what it leaves to tidy slows no other.
  const order = ["latency", "long", "parallel", "throughput"] as const;
  for (const key of [...order].reverse()) await workloads[key].measure(contender, scale);
  for (const key of order) figures[key] = await workloads[key].measure(contender, scale);
  console.log(JSON.stringify(figures));
} finally {
  await contender.close();
}
process.exit(0);
