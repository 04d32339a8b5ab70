import * as z from "zod";
import { limits } from "../values/limits.ts";
import { bundleRef, report, runSeed, workload } from "./execution.ts";
import { count, dictionary, duration, json, name, shortText, time, valueMeta } from "./fields.ts";
import { journalEntry, operationKey } from "./journal.ts";

export const runnerPaths = { step: "/step", executions: "/executions", status: "/status", health: "/health" } as const;

/** The answer of `GET /status`. */
export const runnerStatus = z.object({
  protocol: count,
  /** How many executions may run at once. */
  capacity: count,
  executing: count,
  queued: count,
  /** The runner accepts no new work, and will exit. */
  draining: z.boolean(),
  /** The versions that have a process. */
  warm: z.array(shortText).max(10_000),
  /** The only version that a runner with fixed code can run. */
  version: shortText.optional(),
  /** The wall that isolates tenant processes. */
  wall: shortText.optional(),
});
export type RunnerStatus = z.infer<typeof runnerStatus>;

const entryError = z.object({
  category: z.enum(["USER_ERROR", "RUNTIME_ERROR"]),
  code: z.string(),
  message: z.string(),
  name: z.string().optional(),
  stack: z.string().optional(),
  /** For Voyant, which reads `retryAfter` here. */
  data: json.optional(),
});

/** The answer of `POST /step`, and a value of `journal.stepResults`. */
export const stepEntry = z.object({
  attempt: count,
  status: z.enum(["ok", "err"]),
  output: json.optional(),
  outputMeta: valueMeta.optional(),
  error: entryError.optional(),
  startedAt: time,
  finishedAt: time,
  runtime: z.literal("node"),
});
export type StepEntry = z.infer<typeof stepEntry>;

/** How a sleep, wait or child ended in Voyant. */
const waitpointResolution = z
  .object({
    kind: z.enum(["DATETIME", "EVENT", "SIGNAL", "MANUAL", "RUN"]),
    resolvedAt: time.optional(),
    payload: json.optional(),
    payloadRef: json.optional(),
    error: entryError.partial().optional(),
  })
  .refine(({ payload, payloadRef }) => !payloadRef || payload !== undefined, {
    path: ["payloadRef"],
    error: "A runner does not fetch payloads. Send this one in `payload`.",
  });
export type WaitpointResolution = z.infer<typeof waitpointResolution>;

/** What a server of release 0.1.0 adds to a `POST /step`, to follow the step while it runs. */
export const stepFollow = z.object({
  protocol: count,
  key: operationKey,
  workload,
  run: runSeed,
  replayTo: count,
  /**
   * Names the dispatch, as `NAME.EPOCH`. A step's higher epoch replaces its lower ones. A runner that is asked to
   * `join` an unknown dispatch answers `gone`, and never starts that dispatch afterwards.
   */
  dispatch: z.string().max(128),
  join: z.boolean(),
  /** The run actor has the first `after` reports. The answer comes once there are more, or after `waitMs`. */
  after: count,
  waitMs: count.max(60_000),
  /** Aborts the step's signal. */
  abort: z.boolean().optional(),
});
export type StepFollow = z.infer<typeof stepFollow>;

export const stepRequest = z.object({
  runId: name,
  workflowId: name,
  workflowVersion: name,
  /** The step's address. */
  stepId: operationKey,
  attempt: count,
  input: json.optional(),
  inputMeta: valueMeta.optional(),
  options: z.object({ machine: name.optional(), timeout: duration.optional() }).default({}),
  bundle: bundleRef.optional(),
  journal: z
    .object({
      stepResults: dictionary(
        stepEntry.partial().required({ status: true }),
        limits.stepsPerRun,
        operationKey,
      ).optional(),
      /** Voyant's resolved waits, by its wait ids. When present, steps are also matched by name alone, as in Voyant. */
      waitpointsResolved: dictionary(waitpointResolution, limits.stepsPerRun, operationKey).optional(),
      /** The ordered journal, which makes `stepResults` unnecessary. */
      entries: z.array(journalEntry).optional(),
    })
    .optional(),
  /** Serves the journal as `JournalPage`s. The next page is at the same URL with `cursor` set. */
  journalUrl: z.string().optional(),
  follow: stepFollow.optional(),
});
export type StepRequest = z.infer<typeof stepRequest>;

/** The answer to a request with `follow`. The last report of a step is `result`, `broken`, `crashed` or `unavailable`. */
export const stepProgress = z.object({ gone: z.boolean().optional(), reports: z.array(report) });
export type StepProgress = z.infer<typeof stepProgress>;
