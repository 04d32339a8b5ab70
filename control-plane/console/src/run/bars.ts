import { hasEnded, type Run, type Step } from "@stepwell/sdk/wire";
import { STATUS, type Tone } from "../ui/status.tsx";
import type { Phase } from "./record.ts";
import { isWork } from "./scale.ts";

/** Work is solid. Time spent queueing, waiting or backing off is hatched. */
export interface Bar {
  from: number;
  to: number;
  tone: Tone;
  idle: boolean;
}

export function barsOfStep(step: Step, end: number): Bar[] {
  const to = step.completedAt ?? end;
  if (!isWork(step)) {
    const tone = step.status === "failed" ? "red" : step.kind === "child" ? "violet" : "amber";
    return [{ from: step.startedAt, to, tone, idle: step.kind !== "child" }];
  }
  const { tone } = STATUS[step.status];
  if (step.history.length === 0) return [{ from: step.startedAt, to, tone, idle: false }];
  return step.history.flatMap(({ startedAt, completedAt, error }, index): Bar[] => {
    const work = { from: startedAt, to: completedAt ?? to, tone: error ? "red" : tone, idle: false };
    const nextAt = step.history[index + 1]?.startedAt ?? to;
    return nextAt > work.to ? [{ from: work.to, to: nextAt, tone: "red", idle: true }, work] : [work];
  });
}

const MAX_PHASES = 200;

export function barsOfRun(run: Run, recorded: Phase[], end: number): Bar[] {
  const rough: Phase[] = [{ status: "queued", at: run.createdAt }];
  if (run.startedAt !== null) rough.push({ status: "running", at: run.startedAt });
  const phases = recorded.length > 0 && recorded.length <= MAX_PHASES ? recorded : rough;
  return phases.flatMap(({ status, at }, index): Bar[] => {
    const idle = status === "queued" || status === "waiting";
    return hasEnded(status)
      ? []
      : [{ from: at, to: phases[index + 1]?.at ?? end, tone: idle ? STATUS[status].tone : "blue", idle }];
  });
}
