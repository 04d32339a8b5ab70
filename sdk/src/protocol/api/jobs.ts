import * as z from "zod";
import { count, name, time } from "../wire/fields.ts";
import { runFilter } from "./run-queries.ts";

export const jobAction = z.enum(["cancel", "retrigger", "resume", "delete", "migrate"]);
export type JobAction = z.infer<typeof jobAction>;

export const createJobBody = z.strictObject({
  action: jobAction,
  /** Narrowed to the statuses that the action applies to, and to runs that exist when the job is made. */
  filter: runFilter,
  /** For `retrigger`, `resume` and `migrate`. The current version by default. */
  workflowVersion: name.optional(),
  /** Counts the runs and names the first few. Nothing is stored or done. */
  dryRun: z.boolean().optional(),
});
export type CreateJobBody = z.input<typeof createJobBody>;

/** One action on every run that a filter matches. */
export const job = z.object({
  id: z.string(),
  action: jobAction,
  filter: runFilter,
  workflowVersion: z.string().nullable(),
  status: z.enum(["preview", "running", "completed", "cancelled"]),
  /** How many runs matched when the job was made. Once it has completed, `succeeded + skipped`. */
  total: count,
  succeeded: count,
  skipped: count,
  /** The first 100 runs that were skipped, and why. */
  problems: z.array(z.object({ runId: z.string(), message: z.string() })),
  /** The ids of the newest ten runs that matched. */
  sample: z.array(z.string()),
  createdAt: time,
  completedAt: time.nullable(),
});
export type Job = z.infer<typeof job>;

export const jobList = z.object({ jobs: z.array(job) });
