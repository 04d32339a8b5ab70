import type { Packed } from "@stepwell/sdk/values";
import type {
  Compatibility,
  JournalEntry,
  JournalPage,
  LogLevel,
  LogPage,
  Outcome,
  Run,
  RunSeed,
  RunSource,
  Scope,
  Step,
  StepPage,
  TriggeredRun,
  WorkflowPolicy,
} from "@stepwell/sdk/wire";
import type { Address } from "./actor-addresses.ts";
import type {
  FeedPage,
  FeedRequest,
  MessageRequest,
  PageRequest,
  ResumeRequest,
  Target,
  TokenRequest,
  ViewOptions,
} from "./engine.ts";
import type { EventOffer } from "./events.ts";
import type { AdmissionRefusal, Blockers } from "./flow.ts";

/** An event, a signal or a wait token's payload for a run. */
export interface Message {
  channel: "event" | "signal" | "token";
  name: string;
  payload: Packed;
}

/** What a run is created from. */
export interface StartRequest {
  scope: Scope;
  runId: string;
  workflowId: string;
  version: string;
  policy: WorkflowPolicy;
  input: Packed;
  source: RunSource;
  context?: Packed;
  labels?: Record<string, string>;
  tags?: string[];
  concurrencyKey?: string;
  delayMs?: number;
  priority?: number;
  fingerprint?: string;
  /** The input is the list that a debounce has collected already. */
  collected?: boolean;
  /** The parent or schedule to tell when the run ends, and its key for the run. */
  notify?: { to: Address<"run" | "schedules">; key: string };
  /** How many ancestors the run has. */
  depth?: number;
  /** The run sees the environment's events past this position. By default it sees those from its creation on. */
  eventsAfter?: number;
  /** The run id that the idempotency key hashes to, when the trigger gave both a key and an id. */
  alias?: string;
  seedResults?: Array<[address: string, output: Packed]>;
  inherit?: Inheritance;
}

/** What a resumed run inherits from the run that it resumes. */
export interface Inheritance {
  from: string;
  plan: ResumePlan;
  seed: string;
  tokenSecret: string;
  /** Steps that were compensated, and how often. Each gets a new idempotency key. */
  renewed: Array<[key: string, count: number]>;
  /** When the first run of the chain started, so that replay sees the same `ctx.now()`. */
  clockAt: number | null;
  parsedInput?: Packed;
}

/**
 * Which journal entries a resume keeps: those before the `seq` `cut`, except for the operations in `dropped`, and later
 * ones of the operations in `late`.
 */
export interface ResumePlan {
  cut: number;
  dropped: string[];
  late: string[];
}

/** A page of the journal that a resumed run inherits. The last page has the unread messages in place of `next`. */
export interface InheritedPage {
  entries: JournalEntry[];
  next?: number;
  messages?: Message[];
}

/** Points to another run: the one that an idempotency key belongs to, or that a wait token has moved to. */
export interface Alias {
  sameAs: string;
}

export interface RunApi {
  start(request: StartRequest & ViewOptions): Promise<TriggeredRun | Alias>;
  /** Like `start`, for a sender that needs no view of the run. */
  create(request: StartRequest): null;
  /**
   * Makes this actor an alias of `runId`, unless it is a run or an alias already. Returns the run that owns the key.
   */
  claim(request: { runId: string }): Alias;
  /** Like `claim`, but changes nothing: `null` if no run owns the key. */
  owner(): Alias | null;
  dropAlias(request: { runId: string }): null;

  get(request: ViewOptions): Promise<Run>;
  steps(request: PageRequest & { timeline?: boolean }): StepPage;
  step(request: { address: string }): Step;
  logs(request: PageRequest & { level?: LogLevel; step?: string; search?: string }): LogPage;
  journal(request: PageRequest): JournalPage;
  replaySeed(): { run: RunSeed; replayTo: number };
  feed(request: FeedRequest): Promise<FeedPage>;

  send(request: MessageRequest): null;
  checkToken(request: { tokenId: string; secret: string }): null;
  /** Returns the run that the wait token has moved to, if this run was resumed. */
  completeToken(request: TokenRequest): Alias | null;
  cancel(request: { reason?: string }): Run;
  /** The fields that a retrigger copies. */
  again(): Pick<StartRequest, "input" | "context" | "labels" | "tags" | "concurrencyKey" | "priority" | "collected"> & {
    createdAt: number;
  };
  /** Marks the run as resumed, and returns the new run's request. The outbox also sends it, in case the caller dies. */
  resume(request: ResumeRequest): StartRequest;
  /** A page of the journal for the run that resumes this run. The method keeps its stored name. */
  bequeath(request: { plan: ResumePlan; after: number }): InheritedPage;
  delete(request: { force?: boolean }): Promise<null>;
  poke(): boolean;
  check(request: { version: string }): Promise<Compatibility>;
  migrate(request: Target): Promise<Compatibility>;

  /** A child has ended. */
  ended(request: { key: string; runId: string; outcome: Outcome }): null;
  /**
   * The coordinator `gate` admits the run. False if the run has no use for the place, which frees a concurrency slot.
   */
  admit(request: { gate: Address; input?: Packed }): boolean;
  /** A flow-control coordinator refuses or supersedes the run. */
  turnAway(request: AdmissionRefusal): null;
  offer(request: EventOffer): null;
  blockers(): Blockers;
}
