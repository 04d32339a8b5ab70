import { limits, overLimit } from "../values/limits.ts";
import type { Packed } from "../values/packed.ts";
import type { OpenCommand, Report } from "./execution.ts";

/** The first protocol whose frames may hold a long value. */
export const LONG_VALUES_PROTOCOL = 2;

/** Whether a packed value is longer than protocol 1 allows. Only base64 can cause that: over 12 MiB of bytes. */
export function isLongValue(value: Packed | undefined): value is Packed {
  return value !== undefined && value.length > limits.valueBytes;
}

/**
 * Replaces a report with a failure if it holds a long value and the server speaks only protocol 1. Such a server would
 * drop the frame and ask for it again forever.
 */
export function readableReport(report: Report, { protocol, task }: OpenCommand): Report {
  const value = valueIn(report);
  const serverProtocol = ("run" in task && task.run.serverProtocol) || protocol;
  if (!isLongValue(value) || serverProtocol >= LONG_VALUES_PROTOCOL) return report;
  const size = overLimit("A value, with its bytes as base64,", value.length, limits.valueBytes, "bytes");
  const message = `${size} Upgrade the server, which is too old for it.`;
  const error = { name: "ValueError", code: "too_large", message };
  return "outcome" in report ? { ...report, outcome: { status: "error", error } } : { type: "broken", error };
}

function valueIn(report: Report): Packed | undefined {
  if (report.type === "start") return report.spec.kind === "child" ? report.spec.input : undefined;
  const holder = "outcome" in report ? report.outcome : report;
  return "value" in holder ? holder.value : undefined;
}
