// One contender's turn on a fresh server, in a process of its own: `turn.ts NAME PART SCALE` prints its figures as JSON.
import { setTimeout as sleep } from "node:timers/promises";
import { temporaryFolder } from "../harness/index.ts";
import { startStepwell } from "./contenders/stepwell.ts";
import { memoryMb, scheduledMs } from "./footprint.ts";
import { interactions } from "./interactions.ts";
import { inFlight } from "./measure.ts";
import { type Contender, checkedRun, throughputRuns, workloads } from "./workloads.ts";

const COLD_WARM_UP_RUNS = 50;

const [name, part, scale] = [process.argv[2]!, process.argv[3] as Part, Number(process.argv[4])];
const figures: Record<string, number> = {};

/** A server is cold only once, so each cold figure has a part of its own. */
const parts = {
  async coldLatency() {
    await warmUpBriefly();
    figures.coldLatency = await workloads.latency.measure(contender, scale / 3);
  },
  async coldLong() {
    await warmUpBriefly();
    figures.coldLong = await workloads.long.measure(contender, scale / 2);
  },
  async main() {
    if (contender.roles) {
      await checkedRun(contender, "sequence", 3);
      await sleep(scale < 0.2 ? 300 : 3000);
      figures.idleMb = memoryMb(contender.pids());
    }
    await warmUpBriefly();
    figures.coldThroughput = await workloads.throughput.measure(contender, scale);
    // With the load above, this pass warms up.
    for (const key of ["parallel", "long", "latency"] as const) await workloads[key].measure(contender, scale);
    for (const key of ["latency", "long", "parallel"] as const) {
      figures[key] = await workloads[key].measure(contender, scale);
    }
    // After the others, so that what it leaves to tidy slows none of them.
    await measureThroughput();
    if (name === "sqlite" || name === "restate") await measureInteractions();
  },
  async long() {
    await workloads.long.measure(contender, scale);
    figures.long = await workloads.long.measure(contender, scale);
  },
};
export type Part = keyof typeof parts;

const contender = await start();
try {
  await parts[part]();
  console.log(JSON.stringify(figures));
} finally {
  await contender.close();
}
process.exit(0);

async function start(): Promise<Contender> {
  if (name === "sqlite" || name === "workerd") return startStepwell({ engine: name });
  if (!name.startsWith("floor")) return (await import(`./peers/${name}.mjs`)).start(temporaryFolder());
  return (await import("./contenders/floor.ts")).startFloor(temporaryFolder(), name === "floor3" ? 3 : 2);
}

/** A run that idle memory needed counts as one of them. */
function warmUpBriefly(): Promise<unknown> {
  return inFlight(COLD_WARM_UP_RUNS - ("idleMb" in figures ? 1 : 0), 1, () => checkedRun(contender, "sequence", 3));
}

/** With the CPU time of each role, in µs a step. */
async function measureThroughput(): Promise<void> {
  const beforeMs = new Map([...contender.pids(), process.pid].map((pid) => [pid, scheduledMs(pid)]));
  figures.throughput = await workloads.throughput.measure(contender, scale);
  const perStepUs = (pid: number) =>
    ((scheduledMs(pid) - (beforeMs.get(pid) ?? 0)) * 1000) / (throughputRuns(scale) * 10);
  // First, as finding the other processes is work for this one.
  figures["cpu:client"] = perStepUs(process.pid);
  for (const [role, pids] of Object.entries(contender.roles?.() ?? {})) {
    figures[`cpu:${role}`] = pids.reduce((total, pid) => total + perStepUs(pid), 0);
  }
}

async function measureInteractions(): Promise<void> {
  const engine = await contender.interactive?.();
  if (!engine) return;
  for (const [key, { measure }] of Object.entries(interactions)) {
    // `signal` has warmed up for `lateSignal`.
    if (key !== "lateSignal") await measure(engine, scale / 2);
    figures[key] = await measure(engine, scale);
  }
}
