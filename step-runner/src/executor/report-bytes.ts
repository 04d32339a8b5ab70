import type { Outcome, Report } from "@stepwell/sdk/wire";

/** Roughly a report's length as JSON, without writing it out. */
export function reportBytes(report: Report): number {
  const base = 128 + ("key" in report ? (report.key?.length ?? 0) : 0);
  switch (report.type) {
    case "result":
    case "return":
      return base + outcomeBytes(report.outcome);
    case "input":
    case "chunk":
    case "broken":
      return base + (report.value?.length ?? 0);
    case "log":
      return base + report.message.length + (report.data?.length ?? 0);
    case "start":
      if (report.spec.kind === "child") return base + report.spec.input.length;
      return report.spec.kind === "event" ? base + JSON.stringify(report.spec).length : base;
    default:
      return base;
  }
}

function outcomeBytes(outcome: Outcome): number {
  if (outcome.status === "ok") return outcome.value.length;
  if (outcome.status !== "error") return 0;
  return (outcome.value?.length ?? 0) + (outcome.sealed?.length ?? 0) + JSON.stringify(outcome.error).length;
}
