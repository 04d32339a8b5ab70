import { type EngineName, engines, findTool, lacks } from "../../harness/index.ts";
import type { Check } from "../check.ts";
import { startStepwell } from "../contenders/stepwell.ts";
import { figure, timeMs } from "../measure.ts";
import { checkedRun, throughput } from "../workloads.ts";

const DELAY_MS = 10;

/** Makes every fsync slow. A step that did not wait for its own would not slow with it. */
export default async function ({ quick }: { quick: boolean }): Promise<Check[]> {
  if (lacks("strace", findTool("strace"))) return [];
  const checks: Check[] = [];
  for (const engine of engines) {
    const plain = await measure(engine, 0, quick);
    const slowed = await measure(engine, DELAY_MS, quick);
    checks.push(
      {
        name: `\`${engine}\`: what a sequential step gains when each fsync takes ${DELAY_MS} ms more`,
        value: slowed.stepMs - plain.stepMs,
        unit: "ms",
        atLeast: DELAY_MS * 0.95,
        detail: `${figure(slowed.stepMs)} and ${figure(plain.stepMs)} ms`,
      },
      {
        name: `\`${engine}\`: steps recorded in the time of one such fsync, with 32 runs in flight`,
        value: (slowed.stepsPerSecond * DELAY_MS) / 1000,
        unit: "steps",
        // Durable Objects have a file each, so they have no commit to share.
        atLeast: engine === "sqlite" ? 8 : undefined,
        detail: `${figure(slowed.stepsPerSecond)} steps/s`,
      },
    );
  }
  return checks;
}

async function measure(engine: EngineName, delayMs: number, quick: boolean) {
  const calls = "fsync,fdatasync";
  const inject = delayMs > 0 ? ["-e", `inject=${calls}:delay_exit=${delayMs * 1000}`] : [];
  const strace = ["strace", "-f", "--seccomp-bpf", "-o", "/dev/null", "-e", `trace=${calls}`, ...inject];
  const stepwell = await startStepwell({ engine, launcher: [...strace, process.execPath] });
  try {
    const steps = quick ? 50 : 500;
    await checkedRun(stepwell, "sequence", 10);
    const stepMs = (await timeMs(() => checkedRun(stepwell, "sequence", steps))) / steps;
    return { stepMs, stepsPerSecond: await throughput(stepwell, engine === "sqlite" && !quick ? 640 : 32) };
  } finally {
    await stepwell.close();
  }
}
