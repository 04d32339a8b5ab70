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
import type { Address } from "./addresses.ts";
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

/** What a run is made with. */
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
  /** Who is told when the run ends, and under what name they know it. */
  notify?: { to: Address<"run" | "schedules">; key: string };
  /** How many ancestors it has. */
  depth?: number;
  /** It sees the environment's events past this one. By default, those from its creation on. */
  eventsAfter?: number;
  /** The actor that maps its idempotency key to its id, when the trigger gave both. */
  alias?: string;
  seedResults?: Array<[address: string, output: Packed]>;
  inherit?: Inheritance;
}

/** What a resumed run takes over from the one before it. */
export interface Inheritance {
  from: string;
  plan: ResumePlan;
  seed: string;
  tokenSecret: string;
  renewed: Array<[key: string, count: number]>;
  clockAt: number | null;
  parsedInput?: Packed;
}

/** Which entries of a journal a resume keeps: those before `cut` but for `dropped`, and later ones of `late`. */
export interface ResumePlan {
  cut: number;
  dropped: string[];
  late: string[];
}

/** A page of what a resumed run takes over. The last has the unread messages in place of `next`. */
export interface InheritedPage {
  entries: JournalEntry[];
  next?: number;
  messages?: Message[];
}

/** The actor is no run, but maps an idempotency key to the run of this id. */
export interface Alias {
  sameAs: string;
}

export interface RunApi {
  start(request: StartRequest & ViewOptions): Promise<TriggeredRun | Alias>;
  /** `start`, for a sender that needs no answer. */
  create(request: StartRequest): null;
  /** Makes this actor an alias unless it is a run or an alias already, and says which run its key stands for. */
  claim(request: { runId: string }): Alias;
  /** What `claim` would say, or `null` where it would make an alias. */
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
  /** Gives the run that the token has moved to, if this one was resumed. */
  completeToken(request: TokenRequest): Alias | null;
  cancel(request: { reason?: string }): Run;
  /** What a retrigger starts with. */
  again(): Pick<StartRequest, "input" | "context" | "labels" | "tags" | "concurrencyKey" | "priority" | "collected"> & {
    createdAt: number;
  };
  /** Marks the run as resumed and gives the new run's request, which it also owes as a letter. */
  resume(request: ResumeRequest): StartRequest;
  bequeath(request: { plan: ResumePlan; after: number }): InheritedPage;
  delete(request: { force?: boolean }): Promise<null>;
  poke(): boolean;
  check(request: { version: string }): Promise<Compatibility>;
  migrate(request: Target): Promise<Compatibility>;

  ended(request: { key: string; runId: string; outcome: Outcome }): null;
  /** True if the run now holds, or waits past, that gate; false if it has no use for the place. */
  admit(request: { gate: Address; input?: Packed }): boolean;
  turnAway(request: AdmissionRefusal): null;
  offer(request: EventOffer): null;
  blockers(): Blockers;
}
