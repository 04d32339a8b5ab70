import { limits } from "@stepwell/sdk/values";
import { MAX_RUN_WARNINGS, type Report } from "@stepwell/sdk/wire";
import { isStep } from "../state.ts";
import type { Decision } from "./decision.ts";
import { stopRun } from "./ending.ts";
import { chargeValue } from "./failures.ts";

export type Output = Extract<Report, { type: "log" | "progress" | "chunk" }>;

export function isOutput(report: Report): report is Output {
  return report.type === "log" || report.type === "progress" || report.type === "chunk";
}

/** Stores a log line, progress or a chunk. */
export function recordOutput(decision: Decision, output: Output): void {
  const { head } = decision;
  head.said.count = Math.max(head.said.count, output.said ?? 0);
  if (output.type === "log") {
    if (output.once === undefined || isNewWarning(decision, output.once)) recordLog(decision, output);
  } else if (output.type === "chunk") {
    recordChunk(decision, output);
  } else {
    head.progress = output.progress;
    head.logBytes += 64 + (output.progress.message?.length ?? 0);
    decision.note({ type: "progress", progress: output.progress });
  }
}

/** Whether to store one of the executor's warnings. Every replay sends them again, and each id is stored once. */
function isNewWarning({ head }: Decision, id: string): boolean {
  const { warned = [] } = head;
  if (warned.length >= MAX_RUN_WARNINGS || warned.includes(id)) return false;
  head.warned = [...warned, id];
  return true;
}

function recordLog(decision: Decision, { level, message, data, key, attempt }: Extract<Output, { type: "log" }>): void {
  const { head } = decision;
  if (head.counts.logLines > limits.logLines) return;
  if (++head.counts.logLines > limits.logLines) {
    decision.log(
      "warn",
      `This is line ${head.counts.logLines} of the run's log; the limit is ${limits.logLines}. Later lines are dropped.`,
    );
    return;
  }
  head.logBytes += message.length + (data?.length ?? 0);
  decision.log(level, message, { data, key, attempt });
}

function recordChunk(decision: Decision, { name, value, key, attempt }: Extract<Output, { type: "chunk" }>): void {
  if (key !== undefined) {
    const step = decision.state.operations.get(key);
    // A chunk that arrives after its attempt has ended could never be withdrawn, so it is dropped.
    if (!isStep(step) || step.attempt !== attempt || step.until !== undefined) return;
    if (!step.streams?.includes(name)) {
      step.streams = [...(step.streams ?? []), name];
      decision.saveOperation(step);
    }
  }
  const refused = chargeValue(decision, value, `A chunk of the stream "${name}"`);
  if (refused) stopRun(decision, "failed", refused);
  else decision.note({ type: "chunk", name, value, key });
}
