import type { Interactive } from "./interactions.ts";
import { inFlight, medianMs, timeMs } from "./measure.ts";

export type Shape = "sequence" | "parallel";

/** An engine under test. In both shapes step `i` gives `i + 1`, and the run gives their sum. */
export interface Contender {
  run(shape: Shape, steps: number): Promise<unknown>;
  /** Its own processes. None if it lives in the benchmark's. */
  pids(): number[];
  /** The same processes, by what they do. */
  roles?(): Record<string, number[]>;
  /** Sets up what `interactions.ts` measures. It is called last, so that nothing of it weighs on the other figures. */
  interactive?(): Promise<Interactive>;
  close(): Promise<unknown>;
}

export async function checkedRun(contender: Contender, shape: Shape, steps: number): Promise<void> {
  const output = await contender.run(shape, steps);
  if (output !== (steps * (steps + 1)) / 2) throw new Error(`A ${shape} of ${steps} gave ${JSON.stringify(output)}`);
}

/** Steps a second, over 10-step runs with 32 in flight. */
export async function throughput(contender: Contender, runs: number): Promise<number> {
  const ms = await timeMs(() => inFlight(runs, 32, () => checkedRun(contender, "sequence", 10)));
  return (runs * 10 * 1000) / ms;
}

export function throughputRuns(scale: number): number {
  return Math.max(64, Math.round(640 * scale));
}

/** Each is timed from trigger to result. `scale` multiplies how often it is repeated. */
export const workloads = {
  latency: {
    title: "3-step run, p50 (ms)",
    measure: (contender: Contender, scale: number) =>
      medianMs(Math.ceil(300 * scale), () => checkedRun(contender, "sequence", 3)),
  },
  throughput: {
    title: "10-step runs, 32 in flight (steps/s)",
    measure: (contender: Contender, scale: number) => throughput(contender, throughputRuns(scale)),
  },
  long: {
    title: "One 1,000-step run (ms/step)",
    measure: async (contender: Contender, scale: number) =>
      (await medianMs(Math.ceil(2 * scale), () => checkedRun(contender, "sequence", 1000))) / 1000,
  },
  parallel: {
    title: "500 parallel steps (ms)",
    measure: (contender: Contender, scale: number) =>
      medianMs(Math.ceil(3 * scale), () => checkedRun(contender, "parallel", 500)),
  },
};
