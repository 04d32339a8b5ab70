import * as z from "zod";
import { RUN_STATUSES } from "../values/run-status.ts";
import { count, json, time, valueMeta } from "./fields.ts";
import { logLine, progress, run, runError, step, waitingOn } from "./runs.ts";

/** `seq` orders a run's frames, and is the SSE `id`. It has gaps. */
const frame = z.object({ runId: z.string(), at: time, seq: count });

const operation = frame.extend({
  ...step.pick({ kind: true, name: true, address: true, output: true, outputMeta: true, omitted: true }).shape,
  ...step.pick({ until: true, timedOut: true, tokenId: true, childRunId: true }).shape,
  attempt: count.optional(),
  error: runError.optional(),
});

/** A frame of one run's feed. */
export const runFrame = z.discriminatedUnion("type", [
  frame.extend({ type: z.enum(["run.created", "run.started", "run.running"]) }),
  frame.extend({ type: z.enum(["run.queued", "run.waiting"]), waitingOn: waitingOn.nullable() }),
  frame.extend({
    type: z.literal("run.completed"),
    ...run.pick({ output: true, outputMeta: true, omitted: true }).shape,
  }),
  frame.extend({
    type: z.enum(["run.stopping", "run.failed", "run.cancelled"]),
    error: runError,
    supersededBy: z.string().optional(),
  }),
  // Steps and compensations. `step.retrying` is a failed attempt that will be followed by another.
  operation.extend({
    type: z.enum(["step.started", "step.retrying", "step.completed", "step.failed", "step.cancelled"]),
  }),
  // Sleeps, events, signals, tokens and children.
  operation.extend({ type: z.enum(["wait.started", "wait.completed", "wait.failed", "wait.cancelled"]) }),
  frame.extend({ type: z.literal("log"), ...logLine.shape }),
  frame.extend({ type: z.literal("progress"), ...progress.shape }),
  frame.extend({
    type: z.literal("stream.chunk"),
    name: z.string(),
    chunk: json.optional(),
    chunkMeta: valueMeta.optional(),
    omitted: run.shape.omitted,
    step: z.string().optional(),
  }),
  // Withdraws every earlier chunk that `step` wrote to the stream.
  frame.extend({ type: z.literal("stream.reset"), name: z.string(), step: z.string() }),
]);
export type RunFrame = z.infer<typeof runFrame>;

/** A frame of a list's feed: a run as the index now shows it. Changes that follow each other closely are merged. */
export const listFrame = z.object({
  type: z.enum([...RUN_STATUSES.map((status) => `run.${status}` as const), "run.deleted"]),
  runId: z.string(),
  at: time,
  run,
});
export type ListFrame = z.infer<typeof listFrame>;
