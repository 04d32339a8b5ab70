import { limits } from "@stepwell/sdk/values";
import { MAX_RUN_WARNINGS, type Report } from "@stepwell/sdk/wire";
import { isStep, type OpenStep } from "../state.ts";
import { stop } from "./ending.ts";
import { admitValue } from "./failures.ts";
import type { Turn } from "./turn.ts";

export type Output = Extract<Report, { type: "log" | "progress" | "chunk" }>;

export function isOutput(report: Report): report is Output {
  return report.type === "log" || report.type === "progress" || report.type === "chunk";
}

/** Stores a log line, progress or a chunk. */
export function recordOutput(turn: Turn, output: Output): void {
  const { head } = turn;
  head.said.count = Math.max(head.said.count, output.said ?? 0);
  if (output.type === "log") {
    if (output.once === undefined || admitWarning(turn, output.once)) recordLog(turn, output);
  } else if (output.type === "chunk") {
    recordChunk(turn, output);
  } else {
    head.progress = output.progress;
    head.logBytes += 64 + (output.progress.message?.length ?? 0);
    turn.note({ type: "progress", progress: output.progress });
  }
}

/** Every replay sends the executor's warnings again. Only the first of each is stored. */
function admitWarning({ head }: Turn, id: string): boolean {
  const { warned = [] } = head;
  if (warned.length >= MAX_RUN_WARNINGS || warned.includes(id)) return false;
  head.warned = [...warned, id];
  return true;
}

function recordLog(turn: Turn, { level, message, data, key, attempt }: Extract<Output, { type: "log" }>): void {
  const { head } = turn;
  if (head.counts.logLines > limits.logLines) return;
  if (++head.counts.logLines > limits.logLines) {
    turn.log(
      "warn",
      `This is line ${head.counts.logLines} of the run's log; the limit is ${limits.logLines}. Later lines are dropped.`,
    );
    return;
  }
  head.logBytes += message.length + (data?.length ?? 0);
  turn.log(level, message, { data, key, attempt });
}

function recordChunk(turn: Turn, { name, value, key, attempt }: Extract<Output, { type: "chunk" }>): void {
  if (key !== undefined) {
    const step = turn.state.operations.get(key);
    // What an attempt writes after its end could never be withdrawn.
    if (!isStep(step) || step.attempt !== attempt || step.until !== undefined) return;
    if (!step.streams?.includes(name)) {
      step.streams = [...(step.streams ?? []), name];
      turn.keep(step);
    }
  }
  const refused = admitValue(turn, value, `A chunk of the stream "${name}"`);
  if (refused) stop(turn, "failed", refused);
  else turn.note({ type: "chunk", name, value, key });
}

/** Takes back what the step's current attempt has streamed. The caller stores or settles the step. */
export function withdrawChunks(turn: Turn, step: OpenStep): void {
  if (!step.streams) return;
  turn.state.withdrawn.set(step.key, turn.head.seq);
  for (const name of step.streams) turn.note({ type: "reset", name, key: step.key });
  step.streams = undefined;
}
