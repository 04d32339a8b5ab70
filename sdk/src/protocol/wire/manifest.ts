import * as z from "zod";
import type { RetryPolicy } from "../values/backoff.ts";
import { limits } from "../values/limits.ts";
import { MAX_BUILD_WARNINGS } from "./constants.ts";
import { count, json, list, match, name, positive } from "./fields.ts";

/** What the run actor must know of a workflow to start a run. `keyed` means that a runner computes the key. */
export const workflowPolicy = z.object({
  timeoutMs: count.optional(),
  isolate: z.boolean().optional(),
  concurrency: z
    .object({ limit: positive, keyed: z.boolean(), strategy: z.enum(["queue", "cancel-oldest", "reject"]) })
    .optional(),
  throttle: z.object({ limit: positive, periodMs: positive, keyed: z.boolean() }).optional(),
  debounce: z
    .object({ periodMs: positive, maxWaitMs: positive.optional(), keyed: z.boolean(), collect: z.boolean() })
    .optional(),
});
export type WorkflowPolicy = z.infer<typeof workflowPolicy>;

export const retryPolicy = z.object({
  maxAttempts: positive,
  initialMs: count,
  factor: z.number().min(1),
  maxDelayMs: count,
}) satisfies z.ZodType<RetryPolicy>;

export const scheduleSpec = z.object({
  timing: z.union([z.object({ cron: name, timezone: name }), z.object({ everyMs: positive })]),
  /** The runs' input, packed. */
  input: z.string().max(limits.logLineBytes),
  overlap: z.enum(["skip", "queue", "allow"]),
  catchUp: z.enum(["none", "last", "all"]),
  dst: z.object({ skipped: z.enum(["shift", "skip"]), repeated: z.enum(["once", "twice"]) }),
});
export type ScheduleSpec = z.infer<typeof scheduleSpec>;

export const workflowManifest = z.object({
  /** An endpoint's is `endpoint:<its id>`. */
  id: name,
  /** The names the entry file exports it under. */
  exportNames: list(name, 32),
  description: z.string().max(4096).optional(),
  /** JSON Schema (2020-12) of what a trigger may pass, as far as JSON Schema can say it. */
  inputSchema: json.optional(),
  /** False when the schema refuses an absent input, which JSON Schema cannot say. */
  inputOptional: z.boolean(),
  outputSchema: json.optional(),
  retry: retryPolicy,
  policy: workflowPolicy,
  schedules: list(scheduleSpec, 32),
  on: list(z.object({ event: name, match: match.optional() }), 32),
  endpoint: z.object({ id: name, public: z.boolean(), asyncRedirectUrl: z.string().max(2048).optional() }).optional(),
});
export type WorkflowManifest = z.infer<typeof workflowManifest>;

export const manifest = z.object({
  format: positive,
  workflows: list(workflowManifest, 1_000),
  /** Unknown and misplaced options of the definitions. Absent when there are none. */
  warnings: list(z.string().max(4096), MAX_BUILD_WARNINGS).optional(),
});
export type Manifest = z.infer<typeof manifest>;

/** A deployment's version: the start of its bundle's SHA-256. */
export function versionOf(bundleSha256: string): string {
  return bundleSha256.slice(0, 16);
}
