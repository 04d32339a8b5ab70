import type { Progress, RunError, RunStatus } from "@stepwell/sdk/client";
import type { ReactElement } from "react";

export function Badge({ status }: { status: RunStatus }): ReactElement {
  return <span className={`badge ${status}`}>{status}</span>;
}

interface Outcome {
  status: RunStatus | null;
  output?: { imported: number; skipped: number };
  error: RunError | null;
  progress: Progress | null;
}

export function summaryOf({ status, output, error, progress }: Outcome): string {
  if (output) return `${output.imported} imported, ${output.skipped} skipped`;
  if (error && status !== "cancelled" && status !== "stopping") return error.message;
  return progress ? `${progress.current} of ${progress.total} rows` : "No rows yet";
}
