import * as z from "zod";
import { count, shortText } from "./fields.ts";

export const runnerPaths = { step: "/step", executions: "/executions", status: "/status", health: "/health" } as const;

/** The answer of `GET /status`. */
export const runnerStatus = z.object({
  protocol: count,
  /** How many executions may be at work at once. */
  capacity: count,
  executing: count,
  queued: count,
  /** It takes nothing new, and will exit. */
  draining: z.boolean(),
  /** The versions that have a process. */
  warm: z.array(shortText).max(10_000),
  /** The only version that a runner with fixed code can run. */
  version: shortText.optional(),
  /** What keeps tenants apart. */
  wall: shortText.optional(),
});
export type RunnerStatus = z.infer<typeof runnerStatus>;
