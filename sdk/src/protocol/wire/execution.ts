import * as z from "zod";
import { limits } from "../values/limits.ts";
import { count, labels, match, name, scope, time } from "./fields.ts";
import { failure, fedEntry, operationKey, outcome, packed } from "./journal.ts";
import { retryPolicy, workflowPolicy } from "./manifest.ts";
import { logLevel, progress } from "./runs.ts";

export const bundleRef = z.object({ url: z.string(), hash: z.string() });
export type BundleRef = z.infer<typeof bundleRef>;

/** What replay needs of a run, apart from its journal. */
export const runSeed = z.object({
  id: z.string(),
  workflowId: z.string(),
  labels,
  input: packed,
  /** Whether the workflow's input schema has already been applied to `input`. */
  inputParsed: z.boolean(),
  context: packed,
  /** What `ctx.now()` gives before the first result. */
  startedAt: time,
  /** The source of `random()` and of idempotency keys. */
  seed: z.string(),
  /** Steps whose idempotency key was renewed because they were compensated before a resume, and how often. */
  renewed: z.array(z.tuple([operationKey, count])),
  /** A token's URL is `<base>/<tokenId>.<derive(secret, tokenId)>`. */
  tokens: z.object({ base: z.string(), secret: z.string() }),
  /** Steps whose results the run actor takes from `seedResults` instead of running them. */
  seeded: z.array(operationKey),
  /**
   * The body's log, progress and stream calls that are already stored, which replay must not repeat: its first `count`
   * calls, and any before journal entry `before`. `said` is the field's name on the wire.
   */
  said: z.object({ count, before: count }),
  /** The newest protocol that the server reads, which may be newer than the one it asks of the runner. */
  serverProtocol: count.optional(),
});
export type RunSeed = z.infer<typeof runSeed>;

const ofRun = z.object({ run: runSeed, /** The last entry to replay. */ replayTo: count });

/** What an execution is for. Every task but `run` ends with one `return` (or, for `step`, `result`) frame. */
export const task = z.discriminatedUnion("type", [
  // With `sendOut`, every step is a remote step, because one of the steps may be crashing runners.
  ofRun.extend({ type: z.literal("run"), sendOut: z.boolean().optional() }),
  // Replays up to one step, runs that alone, and stops. A `stop` entry past `replayTo` aborts the step.
  ofRun.extend({ type: z.literal("step"), key: operationKey, attempt: count, timeoutMs: count.optional() }),
  // Replays and runs no step. Returns a `Compatibility`.
  // With `mayThrow`, the run's own code has not got to the journal's end, so an error there may be its next move.
  ofRun.extend({ type: z.literal("check"), mayThrow: z.boolean().optional() }),
  // Returns `{ concurrency?, throttle?, debounce? }`, the results of the workflow's key functions.
  ofRun.extend({ type: z.literal("keys") }),
  // Returns the bundle's `Manifest`.
  z.object({ type: z.literal("describe") }),
]);
export type Task = z.infer<typeof task>;

const group = z.string().max(64);

/** The code an execution runs, and the conditions it runs under. */
export const workload = z.object({
  scope,
  version: z.string(),
  /** Absent for a runner with fixed code. */
  bundle: bundleRef.optional(),
  variables: z.array(z.tuple([z.string(), z.string()])),
  /** The names of the variables that are not secret. */
  plain: z.array(z.string()).optional(),
  /** A 256-bit key, in hex, that encrypts errors which hold a secret. Without it the body gets such errors masked. */
  errorKey: z.string().optional(),
  /** How often this work was moved out of a process where it stalled. A server that omits this cannot move work. */
  moves: count.optional(),
  /** Runs the execution in a fresh process. */
  isolate: z.boolean().optional(),
  /** With `isolate`: the process may be shared with the other work that a `crashed` report put in this group. */
  group: group.optional(),
  /** How many of this tenant's executions may run at once on the runner; the rest queue. */
  maxExecuting: count.optional(),
});
export type Workload = z.infer<typeof workload>;

/** Every frame names its execution, so that one connection can carry many. */
const id = z.string().max(128);

/** Frames from the orchestrator to a runner. */
export const command = z.discriminatedUnion("type", [
  // Starts an execution, and replaces any with a lower `epoch` for the same run's body, or for the same step.
  z.object({ type: z.literal("open"), id, protocol: count, epoch: count, workload, task }),
  // Continues an execution on a new connection. The runner answers `attached` or `gone`, and resends the reports after
  // `ack`.
  z.object({ type: z.literal("attach"), id, ack: count }),
  // Committed entries, in order. Reports up to `ack` are durable. With `more`, the next page waits for `next`.
  z.object({
    type: z.literal("journal"),
    id,
    entries: z.array(fedEntry),
    ack: count,
    more: z.literal(true).optional(),
    /** `next` is to wait until the execution has left the runner's queue. An older runner answers at once. */
    whenAdmitted: z.literal(true).optional(),
  }),
  // Ends an execution. Steps still running are aborted, and their results are dropped.
  z.object({ type: z.literal("close"), id }),
]);
export type Command = z.infer<typeof command>;
export type OpenCommand = Extract<Command, { type: "open" }>;

const stepSpec = {
  attempt: count,
  timeoutMs: count.max(limits.stepTimeMs),
  /** Absent for the default policy. */
  retry: retryPolicy.optional(),
  compensable: z.literal(true).optional(),
  machine: name.optional(),
  isolate: z.literal(true).optional(),
  /** The executor does not run this step: the run actor opens a `step` task for it, or has it in `seedResults`. */
  remote: z.literal(true).optional(),
};

const waitSpec = { name, timeoutMs: count.optional(), until: time.optional(), continues: operationKey.optional() };

/** A durable operation that the body asked for. */
export const operationSpec = z.discriminatedUnion("kind", [
  z.object({ kind: z.enum(["step", "compensation"]), ...stepSpec }),
  z.object({ kind: z.literal("sleep"), timeoutMs: count.optional(), until: time.optional() }),
  z.object({ kind: z.literal("event"), ...waitSpec, match: match.optional() }),
  z.object({ kind: z.literal("signal"), ...waitSpec }),
  // `name` is the token's id.
  z.object({ kind: z.literal("token"), ...waitSpec }),
  z.object({ kind: z.literal("child"), workflowId: name, policy: workflowPolicy, input: packed, detach: z.boolean() }),
]);
export type OperationSpec = z.infer<typeof operationSpec>;

/** Where a log line, progress or chunk was written: in a step's attempt, or in the body, whose calls `said` numbers. */
const origin = { key: operationKey.optional(), attempt: count.optional(), said: count.optional() };

/** What happens in an execution. The last three come from the supervisor, unless they are about a stalled body. */
export const report = z.discriminatedUnion("type", [
  // The input passed its schema. `value` is there if the schema changed it.
  z.object({ type: z.literal("input"), value: packed.optional() }),
  // An operation begins. A step reports this before each attempt that the executor runs.
  z.object({ type: z.literal("start"), key: operationKey, spec: operationSpec, lateMs: count.optional() }),
  z.object({
    type: z.literal("result"),
    key: operationKey,
    attempt: count,
    outcome,
    durationMs: count,
    /** The error's own retry advice, which overrides the policy. */
    advice: z.object({ maxAttempts: count.optional(), retryAfterMs: count.optional() }).optional(),
    /** The step's function returned, and the attempt failed only because its output cannot be stored. */
    tookEffect: z.literal(true).optional(),
  }),
  // The body called `cancel()` on a wait whose result it had not received.
  z.object({ type: z.literal("cancel"), key: operationKey }),
  z.object({
    type: z.literal("log"),
    ...origin,
    level: logLevel,
    message: z.string().max(limits.logLineBytes),
    data: z.string().max(limits.logLineBytes).optional(),
    /** The id of a warning from the executor, which has no `said`. A run stores one line for each id. */
    once: z.string().max(16).optional(),
  }),
  z.object({ type: z.literal("progress"), ...origin, progress }),
  z.object({ type: z.literal("chunk"), ...origin, name, value: packed }),
  // Nothing can happen until the journal grows past `seen`.
  z.object({ type: z.literal("idle"), seen: count }),
  // The body returned or threw, or the last compensation ended.
  z.object({ type: z.literal("return"), outcome }),
  // This version cannot continue the run: replay diverged, the workflow is missing, or the bundle throws on import.
  // `threw` means that the body threw during replay, which may not happen next time.
  failure.extend({ type: z.literal("broken"), threw: z.literal(true).optional() }),
  // The execution waits for capacity or, with `stalled`, for an ordinary promise. Any later report means it is running.
  z.object({ type: z.literal("queued"), reason: z.string().max(1024), stalled: z.literal(true).optional() }),
  // The process died, or was killed because the attempts in `timedOut` would not stop. The execution is over.
  z.object({
    type: z.literal("crashed"),
    reason: z.string().max(4096),
    timedOut: z.array(operationKey).max(limits.stepsInFlight).optional(),
    /** The process was still importing the bundle. */
    loading: z.literal(true).optional(),
    /**
     * The process had other work too, so its death convicts nothing. The execution and its steps are to be repeated
     * in `group`, or alone if there is none. The steps in `suspects` are to be repeated alone.
     */
    shared: z
      .object({ group: group.optional(), suspects: z.array(operationKey).max(limits.stepsInFlight).optional() })
      .optional(),
  }),
  // A platform fault ended the execution: draining, a bundle that cannot be fetched or verified, or the wrong version.
  // `moves` means that the body stalled in its process, and is the next value of `workload.moves`.
  z.object({
    type: z.literal("unavailable"),
    reason: z.string().max(4096),
    moves: count.optional(),
    /** Nothing is wrong: the runner only spreads its load, and takes the execution again in another process. */
    rebalancing: z.literal(true).optional(),
  }),
]);
export type Report = z.infer<typeof report>;

/** Frames from a runner to the orchestrator. All of them are untrusted. */
export const reply = z.discriminatedUnion("type", [
  // `n` is the number of the first report. They count from 1, and the runner keeps each until it is acknowledged.
  z.object({ type: z.literal("reports"), id, n: count, reports: z.array(report) }),
  // `seen` is the last entry that the runner has.
  z.object({ type: z.literal("attached"), id, seen: count }),
  z.object({ type: z.literal("gone"), id }),
  z.object({ type: z.literal("next"), id }),
]);
export type Reply = z.infer<typeof reply>;
