import type { Run, Step } from "@stepwell/sdk/wire";
import { clip, formatDuration, formatRelative } from "../terminal/format.ts";
import { dim, red, yellow } from "../terminal/style.ts";
import { columns } from "../terminal/table.ts";
import { describeError, describeOperation, markOf, preview, styleOf } from "./describe.ts";

const WIDTH = 24;

/** A row for each operation, on a bar from the run's creation to its end or to now: `█` is work and `░` waiting. */
export function drawTimeline(run: Run, steps: Step[], now: number = Date.now()): string {
  const end = run.completedAt ?? now;
  const cellOf = (at: number): number =>
    Math.max(0, Math.min(WIDTH - 1, Math.floor((WIDTH * (at - run.createdAt)) / Math.max(1, end - run.createdAt))));

  function bar(step: Step): string {
    const [first, last] = [cellOf(step.startedAt), cellOf(step.completedAt ?? end)];
    const cells = Array.from({ length: Math.max(1, last - first + 1) }, () => "░");
    for (const attempt of isWork(step) ? step.history : []) {
      cells.fill("█", Math.max(0, cellOf(attempt.startedAt) - first), cellOf(attempt.completedAt ?? end) - first + 1);
    }
    const after = WIDTH - first - cells.length;
    return dim("·".repeat(first)) + styleOf(statusOf(step))(cells.join("")) + dim("·".repeat(after));
  }

  return columns(
    steps.map((step) => [
      `${markOf(statusOf(step))} ${describeOperation(step)}`,
      bar(step),
      formatDuration((step.completedAt ?? end) - step.startedAt),
      detailOf(step, now),
    ]),
  );
}

function isWork({ kind }: Step): boolean {
  return kind === "step" || kind === "compensation";
}

function statusOf(step: Step): Step["status"] | "waiting" {
  return step.status === "running" && !isWork(step) ? "waiting" : step.status;
}

function detailOf(step: Step, now: number): string {
  const error = step.error ?? step.history.at(-1)?.error;
  const when = step.until === undefined ? undefined : formatRelative(step.until, now);
  const attempts = step.attempts > 1 ? `${step.attempts} attempts` : "";
  const join = (...parts: Array<string | undefined>): string => parts.filter(Boolean).join(", ");
  switch (statusOf(step)) {
    case "waiting":
      return join(
        preview(step.match),
        step.childRunId,
        when && `${step.kind === "sleep" ? "wakes" : "times out"} ${when}`,
      );
    case "retrying":
      return yellow(join(error ? clip(describeError(error), 80) : "", when && `attempt ${step.attempts + 1} ${when}`));
    case "failed":
      return red(join(attempts, error ? clip(describeError(error), 80) : ""));
    default:
      return dim(join(attempts, step.childRunId, step.timedOut ? "timed out" : preview(step.output, 48)));
  }
}
