import * as z from "zod";
import { isBoundedDetail, isRunError, type RunError } from "../values/error-summary.ts";
import { isRecord, type Json } from "../values/json.ts";
import { limits } from "../values/limits.ts";
import { RUN_STATUSES } from "../values/run-status.ts";
import {
  count,
  dictionary,
  duration,
  json,
  labels,
  list,
  match,
  name,
  runId,
  tags,
  time,
  valueMeta,
} from "./fields.ts";
import { operationKinds } from "./operation-address.ts";

export const runStatus = z.enum(RUN_STATUSES);

function errorDetail<T>(fits: (value: unknown) => boolean, meta: z.GlobalMeta): z.ZodOptional<z.ZodType<T, T>> {
  return z
    .custom<T>((value) => isBoundedDetail(value) && fits(value))
    .meta(meta)
    .optional();
}

export const runError = z.object({
  name: z.string(),
  message: z.string(),
  code: z.string().optional(),
  stack: z.string().optional(),
  /** The address of the step that the error came from. */
  step: z.string().optional(),
  cause: errorDetail<RunError>(isRunError, { type: "object", description: "An error of the same shape" }),
  errors: errorDetail<RunError[]>((list) => Array.isArray(list) && list.every(isRunError), {
    type: "array",
    items: { type: "object" },
    description: "The members of an AggregateError, each of the same shape",
  }),
  fields: errorDetail<Record<string, Json>>(isRecord, { type: "object", description: "The error's own data, bounded" }),
}) satisfies z.ZodType<RunError>;

export const progress = z.object({
  current: z.number(),
  total: z.number().optional(),
  message: z.string().max(1024).optional(),
});
export type Progress = z.infer<typeof progress>;

const waitReason = z.object({
  type: z.enum([
    ...(["sleep", "event", "signal", "token", "child", "retry", "step"] as const),
    ...(["delay", "debounce", "concurrency", "throttle", "runner", "body"] as const),
  ]),
  /** The sleep, event type, signal, token, child workflow, step or flow-control key. */
  name: z.string().optional(),
  until: time.optional(),
  match: match.optional(),
  tokenId: z.string().optional(),
  /** The child run's id. */
  runId: z.string().optional(),
  /** The reason in a sentence. */
  message: z.string(),
});
export type WaitReason = z.infer<typeof waitReason>;

/** Why a run is not moving: the oldest reason, and the first few `others` when there are `count` in all. */
export const waitingOn = waitReason.extend({ count: count.optional(), others: z.array(waitReason).optional() });
export type WaitingOn = z.infer<typeof waitingOn>;

/** The names of the fields that a list or feed left out because their values are over 16 KiB. */
const omitted = z.array(z.string()).optional();

export const runSource = z.object({
  type: z.enum(["api", "event", "schedule", "child", "retrigger", "resume", "endpoint"]),
  /** The event, schedule, parent run or earlier run. */
  id: z.string().optional(),
  userId: z.string().optional(),
});
export type RunSource = z.infer<typeof runSource>;

export const run = z.object({
  id: z.string(),
  workflowId: z.string(),
  workflowVersion: z.string(),
  status: runStatus,
  input: json.optional(),
  inputMeta: valueMeta.optional(),
  output: json.optional(),
  outputMeta: valueMeta.optional(),
  omitted,
  error: runError.nullable(),
  progress: progress.nullable(),
  labels,
  tags: z.array(z.string()),
  waitingOn: waitingOn.nullable(),
  createdAt: time,
  startedAt: time.nullable(),
  completedAt: time.nullable(),
  source: runSource,
  /** How many steps have begun, and how many of them completed. */
  steps: z.object({ started: count, completed: count, failedCompensations: count.optional() }),
  concurrencyKey: z.string().optional(),
  supersededBy: z.string().optional(),
  resumedAs: z.string().optional(),
});
export type Run = z.infer<typeof run>;

/** The answer to a trigger. `created` is false when the id or idempotency key was known. */
export const triggeredRun = run.extend({ created: z.boolean() });
export type TriggeredRun = z.infer<typeof triggeredRun>;

export const stepAttempt = z.object({
  attempt: count,
  startedAt: time,
  completedAt: time.nullable(),
  error: runError.nullable(),
});
export type StepAttempt = z.infer<typeof stepAttempt>;

/** A step, or any other durable operation of a run's timeline. */
export const step = z.object({
  kind: z.enum(operationKinds),
  name: z.string(),
  address: z.string(),
  /** A sleep, wait or child that is open is `running`. */
  status: z.enum(["running", "retrying", "completed", "failed", "cancelled"]),
  attempts: count,
  /** Each attempt and its error, the latest 100 of them. */
  history: z.array(stepAttempt),
  output: json.optional(),
  outputMeta: valueMeta.optional(),
  omitted,
  error: runError.nullable(),
  startedAt: time,
  completedAt: time.nullable(),
  /** When a sleep ends, a wait times out, or the next attempt is due. */
  until: time.optional(),
  timedOut: z.boolean().optional(),
  match: match.optional(),
  tokenId: z.string().optional(),
  childRunId: z.string().optional(),
});
export type Step = z.infer<typeof step>;

export const logLevel = z.enum(["info", "warn", "error"]);
export type LogLevel = z.infer<typeof logLevel>;

export const logLine = z.object({
  seq: count,
  at: time,
  level: logLevel,
  message: z.string(),
  data: json.optional(),
  dataMeta: valueMeta.optional(),
  omitted,
  /** The address of the step that wrote the line. */
  step: z.string().optional(),
  attempt: count.optional(),
});
export type LogLine = z.infer<typeof logLine>;

const nextCursor = z.string().nullable();
export const runPage = z.object({ runs: z.array(run), nextCursor });
export type RunPage = z.infer<typeof runPage>;
export const stepPage = z.object({ steps: z.array(step), nextCursor });
export type StepPage = z.infer<typeof stepPage>;
export const logPage = z.object({ logs: z.array(logLine), nextCursor });
export type LogPage = z.infer<typeof logPage>;

const input = { input: json.optional(), inputMeta: valueMeta.optional() };
const payload = { payload: json.optional(), payloadMeta: valueMeta.optional() };

export const triggerBody = z.object({
  workflowId: name,
  ...input,
  workflowVersion: name.optional(),
  runId: runId.optional(),
  idempotencyKey: name.optional(),
  concurrencyKey: name.optional(),
  labels: labels.optional(),
  tags: tags.optional(),
  context: json.optional(),
  contextMeta: valueMeta.optional(),
  delay: duration.optional(),
  priority: z.number().int().min(-1e9).max(1e9).optional(),
  /** Accepted and ignored: the tenant comes from the credential alone. */
  tenantMeta: json.optional(),
});
export type TriggerBody = z.input<typeof triggerBody>;

export const batchTriggerBody = z.object({ runs: list(triggerBody, limits.batch) });

export const resumeBody = z.object({
  ...input,
  workflowId: name.optional(),
  workflowVersion: name.optional(),
  resumeFromStep: z.string().max(8192).optional(),
  seedResults: dictionary(json, limits.stepsPerRun, z.string().max(8192)).optional(),
  seedResultsMeta: valueMeta.optional(),
  runId: runId.optional(),
  tags: tags.optional(),
  triggeredByUserId: name.optional(),
  force: z.boolean().optional(),
});
export type ResumeBody = z.input<typeof resumeBody>;

export const runEventBody = z.object({ eventType: name, ...payload });
export const signalBody = z.object({ name, ...payload });
export const completeTokenBody = z.object(payload);

/** Whether a run's journal replays on another version, and if not, where it stops. */
export const compatibility = z.object({
  compatible: z.boolean(),
  step: z.string().optional(),
  reason: z.string().optional(),
});
export type Compatibility = z.infer<typeof compatibility>;

/** The input of an endpoint's run. */
export interface EndpointRequest {
  method: string;
  url: string;
  headers: Array<[string, string]>;
  body?: Uint8Array<ArrayBuffer>;
}

/** The output of an endpoint's run. */
export const endpointResponse = z.object({
  status: z.number().int().min(200).max(599),
  headers: z.array(z.tuple([z.string(), z.string()])),
  body: z.instanceof(Uint8Array),
});
export type EndpointResponse = z.infer<typeof endpointResponse>;
