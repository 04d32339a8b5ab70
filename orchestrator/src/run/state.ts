import type { Match } from "@stepwell/sdk";
import type { Packed } from "@stepwell/sdk/values";
import type { Failure, LogLevel, Progress, RetryPolicy, RunStatus, WaitingOn } from "@stepwell/sdk/wire";
import type { Address, FlowAddress } from "../contracts/actor-addresses.ts";
import type { Message, StartRequest } from "../contracts/run.ts";
import type { TrackedMap } from "./tracked-map.ts";

// These types are stored as they are, so their fields keep their spelling (`gate`, `said`, `trouble`, `sendsOut`).

/** The part of a run that rarely changes, and may be large. */
export interface Origin extends Omit<StartRequest, "seedResults" | "delayMs"> {
  format: number;
  createdAt: number;
  /** When the trigger's delay ends. */
  dueAt?: number;
  /** The seed of the run's random numbers and idempotency keys. */
  seed: string;
  tokenSecret: string;
  /** An execution's id is this and an epoch. It is random, so that a runner cannot guess another run's ids. */
  executionPrefix: string;
  /** The input as the schema gave it back, if that differs. */
  parsedInput?: Packed;
}

/** A fenced claim on a runner, for the body's execution or for a remote step's. */
export interface Lease {
  /** For a remote step: its function has been called. */
  begun?: true;
  /** The fencing token. It rises with each dispatch, and reports under an earlier epoch are ignored. */
  epoch: number;
  /** Absent until the work is placed. */
  runner?: string;
  /** How many of the runner's reports are stored. */
  acked: number;
  since: number;
  /** No placement or reconnect is tried before this time. */
  retryAt?: number;
  /** When the runner became unreachable. */
  lostAt?: number;
  /** The runner that failed the previous dispatch. */
  avoid?: string;
  /** Why the work is not under way, in words for the tenant. */
  problem?: string;
  /** The `problem` lies in the body, which makes no progress, and not in a runner. */
  stalled?: true;
}

export interface ExecutionLease extends Lease {
  /** The body has only waits left. The execution stays open until this time, in case a wait ends. */
  idleUntil?: number;
}

/** The stage of a run that has not started. Stages come in this order, skipping those that do not apply. */
export interface Admission {
  stage: "inherit" | "delay" | "keys" | "debounce" | "slots" | "throttle";
  until?: number;
  keys?: { concurrency?: string; throttle?: string; debounce?: string };
  /** The coordinator that the run is queued at. */
  gate?: FlowAddress;
  /** The coordinator's or runner's explanation of the wait. */
  detail?: string;
}

/** What has gone wrong with a run's executions since the body last made progress. */
export interface FaultCounts {
  /** Dispatches that failed, for any reason. */
  faults: number;
  /** Runners that went down. */
  losses: number;
  /** Processes that died with no step in flight. */
  crashes: number;
  /** The group that the runner put the execution in after the last of those. */
  group?: string;
  /** Processes that starved the body. */
  moves?: number;
  /** Replays in which the body threw before it had caught up, and the time of the first. */
  throws?: { count: number; since: number };
}

/** The part of a run that changes with every step. It stays small. */
export interface Head {
  status: RunStatus;
  /** The last number given to a journal entry, log line or feed note. `ends` has the last of each of the three. */
  seq: number;
  ends: { journal: number; logs: number; notes: number };
  /** The journal's end when the body last went idle. Any later entry needs an execution. */
  restedAt: number;
  /** No timer is due before this. */
  timerAt?: number;
  admission?: Admission;
  /** The coordinator at which the run holds a concurrency slot. */
  slot?: Address<"slots">;
  concurrencyKey?: string;
  started?: { at: number; seq: number };
  inputChecked?: boolean;
  epoch: number;
  execution?: ExecutionLease;
  trouble?: FaultCounts;
  /** The run has had a remote step, so its open operations are worth searching for leases. */
  sendsOut?: boolean;
  /** The journal holds a value that a runner of protocol 1 cannot read. */
  longValues?: boolean;
  /**
   * What replay must not write again: the body's first `count` logs, progress reports and chunks, and any before the
   * entry `before`.
   */
  said: { count: number; before: number };
  /** The `once` ids of the executor's warnings in the run's log. */
  warned?: string[];
  counts: {
    operations: number;
    started: number;
    completed: number;
    compensable: number;
    failedCompensations: number;
    logLines: number;
  };
  valueBytes: number;
  logBytes: number;
  computeMs: number;
  progress?: Progress;
  /** The number of the last offer from the events coordinator. */
  offered?: number;
  /** The number of the run's last request to the events coordinator. */
  asked?: number;
  stop?: Stop;
  ended?: { at: number; seq: number };
  resumedAs?: string[];
  deleted?: boolean;
  /** The run has replaced a damaged run, only to be deleted. */
  isStandIn?: boolean;
  /** Rises with each change that the index should show. `indexed` is the last revision that the index has stored. */
  revision: number;
  indexed: number;
}

/** A run on its way to failing or being cancelled. */
export interface Stop {
  status: "failed" | "cancelled";
  supersededBy?: string;
  /** Steps in flight may finish until this time. */
  graceUntil: number;
  /** Compensation has begun. */
  undoing?: boolean;
  /** The code cannot replay the journal, so it cannot compensate either. */
  broken?: boolean;
}

interface Opened {
  key: string;
  /** The `seq` of the operation's `start` entry. */
  seq: number;
  /** When the operation's backoff, sleep or timeout ends. */
  until?: number;
}

export interface OpenStep extends Opened {
  kind: "step" | "compensation";
  /** The attempt that is running, or with `until` the one that failed. */
  attempt: number;
  timeoutMs: number;
  retry?: RetryPolicy;
  compensable?: boolean;
  machine?: string;
  /** The step runs apart from the body, in an execution and under a `lease` of its own. */
  remote?: boolean;
  /** The remote step gets a process of its own. */
  isolate?: boolean;
  /** With `isolate`: the step shares that process with this group, while the cause of a crash is searched for. */
  group?: string;
  lease?: Lease;
  /** `faults` counts failed dispatches, and `losses` the runners that were lost while they had the step. */
  faults?: number;
  losses?: number;
  throws?: FaultCounts["throws"];
  /** The streams that this attempt has written to. */
  streams?: string[];
}

export interface OpenWait extends Opened {
  kind: "sleep" | "event" | "signal" | "token";
  /** The event type, the signal, or the token's id. */
  name: string;
  match?: Match;
  /** The key of the wait that this wait continues after an invalid payload. */
  continues?: string;
  /** `asked` until the events coordinator says that no kept event matches. The wait cannot time out before that. */
  subscription?: "asked" | "open";
}

export interface OpenChild extends Opened {
  kind: "child";
  workflowId: string;
  runId: string;
  detach: boolean;
}

export type OpenOperation = OpenStep | OpenWait | OpenChild;

export interface InboxMessage extends Message {
  seq: number;
  /** The key of the wait that took the message. The message stays until the body has seen it, in case of a cancel. */
  takenBy?: string;
}

/** What a run ends with. */
export type Result = { output: Packed; sealed?: string; error?: undefined } | Failure;

export interface RunState {
  origin: Origin;
  head: Head;
  /** Set with `head.stop`, or when the run completes. */
  result?: Result;
  operations: TrackedMap<OpenOperation>;
  inbox: TrackedMap<InboxMessage>;
  /** Outputs from `seedResults` that the body has not reached yet, by key. */
  seeds: TrackedMap<Packed>;
  /** For each step, the `seq` up to which its chunks are withdrawn. */
  withdrawn: TrackedMap<number>;
  /** For each event type and match, the position up to which the environment's events have been searched. */
  cursors: TrackedMap<number>;
}

export interface LogRecord {
  seq: number;
  at: number;
  level: LogLevel;
  message: string;
  data?: Packed;
  key?: string;
  attempt?: number;
}

export type FeedNoteBody =
  | { type: "status"; status: "queued" | "running" | "waiting" | "stopping"; waitingOn: WaitingOn | null }
  | { type: "progress"; progress: Progress }
  | { type: "chunk"; name: string; value: Packed; key?: string }
  | { type: "reset"; name: string; key: string };

/** A feed item that is neither a journal entry nor a log line. */
export type FeedNote = FeedNoteBody & { seq: number; at: number };

export function isStep(operation: OpenOperation | undefined): operation is OpenStep {
  return operation?.kind === "step" || operation?.kind === "compensation";
}

export function isWait(operation: OpenOperation | undefined): operation is OpenWait {
  return operation !== undefined && operation.kind !== "child" && !isStep(operation);
}
