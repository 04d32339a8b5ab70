import type { Packed } from "@stepwell/sdk/values";
import type {
  Compatibility,
  JournalPage,
  LogLevel,
  LogPage,
  Outcome,
  Run,
  RunSeed,
  Step,
  StepPage,
  TriggeredRun,
} from "@stepwell/sdk/wire";
import type { Address } from "../addresses.ts";
import type { Nothing } from "../apis.ts";
import type { Offer } from "../coordinators/events/api.ts";
import type { Blockers, TurnAway } from "../coordinators/flow/api.ts";
import type {
  FeedPage,
  FeedRequest,
  MessageRequest,
  PageRequest,
  ResumeRequest,
  Target,
  TokenRequest,
  ViewOptions,
} from "../engine.ts";
import type { Bequest } from "./decisions/inheritance.ts";
import type { ResumePlan, StartRequest } from "./state.ts";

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
  owner(request: Nothing): Alias | null;
  dropAlias(request: { runId: string }): null;

  get(request: ViewOptions): Promise<Run>;
  steps(request: PageRequest & { timeline?: boolean }): StepPage;
  step(request: { address: string }): Step;
  logs(request: PageRequest & { level?: LogLevel; step?: string; search?: string }): LogPage;
  journal(request: PageRequest): JournalPage;
  replaySeed(request: Nothing): { run: RunSeed; replayTo: number };
  feed(request: FeedRequest): Promise<FeedPage>;

  send(request: MessageRequest): null;
  checkToken(request: { tokenId: string; secret: string }): null;
  /** Gives the run that the token has moved to, if this one was resumed. */
  completeToken(request: TokenRequest): Alias | null;
  cancel(request: { reason?: string }): Run;
  /** What a retrigger starts with. */
  again(request: Nothing): Pick<
    StartRequest,
    "input" | "context" | "labels" | "tags" | "concurrencyKey" | "priority" | "collected"
  > & {
    createdAt: number;
  };
  /** Marks the run as resumed and gives the new run's request, which it also owes as a letter. */
  resume(request: ResumeRequest): StartRequest;
  bequeath(request: { plan: ResumePlan; after: number }): Bequest;
  delete(request: { force?: boolean }): Promise<null>;
  poke(request: Nothing): boolean;
  check(request: { version: string }): Promise<Compatibility>;
  migrate(request: Target): Promise<Compatibility>;

  ended(request: { key: string; runId: string; outcome: Outcome }): null;
  /** True if the run now holds, or waits past, that gate; false if it has no use for the place. */
  admit(request: { gate: Address; input?: Packed }): boolean;
  turnAway(request: TurnAway): null;
  offer(request: Offer): null;
  blockers(request: Nothing): Blockers;
}
