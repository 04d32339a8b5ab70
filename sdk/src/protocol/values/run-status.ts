// Apart from the schemas in `wire/runs.ts`, so that the client and the hooks can use these without loading zod.

export const RUN_STATUSES = ["queued", "running", "waiting", "stopping", "completed", "failed", "cancelled"] as const;
export type RunStatus = (typeof RUN_STATUSES)[number];

export function hasEnded(status: RunStatus): status is "completed" | "failed" | "cancelled" {
  return status === "completed" || status === "failed" || status === "cancelled";
}
