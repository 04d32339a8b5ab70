import type { Match } from "@stepwell/sdk";
import type { Packed } from "@stepwell/sdk/values";
import type { Failure, LogLevel, Progress, RetryPolicy, RunStatus, WaitingOn } from "@stepwell/sdk/wire";
import type { Address, FlowAddress } from "../contracts/addresses.ts";
import type { Message, StartRequest } from "../contracts/run.ts";
import type { TrackedMap } from "./tracked-map.ts";

/** The part of a run that rarely changes, and may be large. */
export interface Origin extends Omit<StartRequest, "seedResults" | "delayMs"> {
  format: number;
  createdAt: number;
  /** When its delay ends. */
  dueAt?: number;
  /** The source of its random numbers and idempotency keys. */
  seed: string;
  tokenSecret: string;
  /** With an epoch, it names an execution. It is random, so that no runner can guess another run's. */
  executionPrefix: string;
  /** The input as the schema gave it back, if that differs. */
  parsedInput?: Packed;
}

/** A claim on a runner, for an execution or for one step that is sent out alone. */
export interface Lease {
  /** For a step that went out alone: its function has been called. */
  begun?: true;
  /** Rises with each dispatch. Reports under an earlier one are refused. */
  epoch: number;
  /** Absent until it is placed. */
  runner?: string;
  /** How many of its reports are stored. */
  acked: number;
  since: number;
  /** Nothing is tried before this time. */
  retryAt?: number;
  /** Since when the runner has not answered. */
  lostAt?: number;
  /** The runner that failed the dispatch before. */
  avoid?: string;
  /** Why it is not under way. */
  problem?: string;
  /** The problem is that the body makes no progress, and not a runner's. */
  stalled?: true;
}

export interface ExecutionLease extends Lease {
  /** The body waits, and the execution is kept until then in case something comes. */
  idleUntil?: number;
}

/** Where a run that has not started stands. It passes the stages in this order, each only if it applies. */
export interface Admission {
  stage: "inherit" | "delay" | "keys" | "debounce" | "slots" | "throttle";
  until?: number;
  keys?: { concurrency?: string; throttle?: string; debounce?: string };
  /** The coordinator that it waits at. */
  gate?: FlowAddress;
  /** More on why it waits. */
  detail?: string;
}

/** What has gone wrong with a run's executions since the body last got further. */
export interface FaultCounts {
  /** Dispatches that failed, for any reason. */
  faults: number;
  /** Runners that went down. */
  losses: number;
  /** Processes that died with no step in flight. */
  crashes: number;
  /** Processes that starved the body. */
  moves?: number;
  /** Replays in which the body threw before it had caught up, and when the first did. */
  throws?: { count: number; since: number };
}

/** The part of a run that changes with every step. It stays small. */
export interface Head {
  status: RunStatus;
  /** The last number given to a journal entry, log line or note, and the last of each of the three. */
  seq: number;
  ends: { journal: number; logs: number; notes: number };
  /** The journal entry at which the body last had nothing to do. Any later one needs an execution. */
  restedAt: number;
  /** No timer is due before this. */
  timerAt?: number;
  admission?: Admission;
  /** The concurrency slot that it holds. */
  slot?: Address<"slots">;
  concurrencyKey?: string;
  started?: { at: number; seq: number };
  inputChecked?: boolean;
  epoch: number;
  execution?: ExecutionLease;
  trouble?: FaultCounts;
  /** A step has been sent out alone, so the open operations are worth searching for leases. */
  sendsOut?: boolean;
  /** The journal holds a value that a runner of protocol 1 cannot read. */
  longValues?: boolean;
  said: { count: number; before: number };
  /** The `once` ids of the warnings in its log. */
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
  /** The number of the last event that the environment offered. */
  offered?: number;
  /** The number of its last request to the environment's events. */
  asked?: number;
  stop?: Stop;
  ended?: { at: number; seq: number };
  resumedAs?: string[];
  deleted?: boolean;
  /** It has taken the place of a damaged run, only to be deleted. */
  isStandIn?: boolean;
  /** Rises with each change that the index should show. `indexed` is the last that it has. */
  revision: number;
  indexed: number;
}

export interface Stop {
  status: "failed" | "cancelled";
  supersededBy?: string;
  /** Steps in flight are waited for until then. */
  graceUntil: number;
  undoing?: boolean;
  /** The code cannot replay the journal, so it cannot compensate either. */
  broken?: boolean;
}

interface Opened {
  key: string;
  /** Of its `start` entry. */
  seq: number;
  /** When its timer is due. */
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
  /** It goes out alone, through `POST /step`. */
  remote?: boolean;
  /** There, it gets a process of its own. */
  isolate?: boolean;
  lease?: Lease;
  /** Failed dispatches, and runners lost while it ran. */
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
  /** The key of the wait that it carries on. */
  continues?: string;
  /** An event wait cannot time out until the environment has said that it holds nothing for it. */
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
  /** The wait that it was given to. It is kept until the body has had it, as that wait may be cancelled first. */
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
  /** For each event type and match, the last of the environment's events that needs no second look. */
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

/** What a feed shows that is neither journal nor log. */
export type FeedNote = FeedNoteBody & { seq: number; at: number };

export function isStep(operation: OpenOperation | undefined): operation is OpenStep {
  return operation?.kind === "step" || operation?.kind === "compensation";
}

export function isWait(operation: OpenOperation | undefined): operation is OpenWait {
  return operation !== undefined && operation.kind !== "child" && !isStep(operation);
}
