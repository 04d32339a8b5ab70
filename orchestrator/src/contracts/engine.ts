import type { Packed } from "@stepwell/sdk/values";
import {
  type Compatibility,
  type EventPage,
  type JournalPage,
  type LogLevel,
  type LogPage,
  type Manifest,
  type PublishedEvent,
  Refusal,
  type Run,
  type RunFrame,
  type RunSeed,
  type RunSource,
  type ScheduleState,
  type Scope,
  type Step,
  type StepPage,
  type TriggeredRun,
  type WorkflowPolicy,
} from "@stepwell/sdk/wire";

export interface RunRef {
  scope: Scope;
  runId: string;
}

/** A workflow of one deployment. */
export interface Target {
  workflowId: string;
  version: string;
  policy: WorkflowPolicy;
}

/** Options for reading a run. */
export interface ViewOptions {
  /** Holds the answer until the run ends or the time is up. */
  waitMs?: number;
  /** `listed` leaves out large values, which costs far less. The default is `whole`. */
  detail?: "whole" | "listed";
}

export interface TriggerRequest extends Target, ViewOptions {
  input: Packed;
  runId?: string;
  /** Scoped to the workflow. */
  idempotencyKey?: string;
  concurrencyKey?: string;
  labels?: Record<string, string>;
  tags?: string[];
  context?: Packed;
  delayMs?: number;
  priority?: number;
  /** Default `{ type: "api" }`. */
  source?: RunSource;
  /** If the run exists already and was made with another fingerprint, the answer is a `conflict` with no details. */
  fingerprint?: string;
}

export interface ResumeRequest extends Target {
  input?: Packed;
  fromStep?: string;
  /** Step addresses and their outputs. With these and `fromStep`, the parent may be unknown. */
  seedResults?: Array<[string, Packed]>;
  runId?: string;
  tags?: string[];
  userId?: string;
  force?: boolean;
  requestKey?: string;
}

export interface MessageRequest {
  channel: "event" | "signal";
  name: string;
  payload: Packed;
  requestKey?: string;
}

export interface TokenRequest {
  tokenId: string;
  /** From the token's public URL. Leave it out only for a caller who may signal the run. */
  secret?: string;
  payload: Packed;
  requestKey?: string;
}

export interface PublishRequest {
  eventType: string;
  payload: Packed;
  id?: string;
  /** `quota_exceeded` if the events that the environment keeps would take more than this. */
  roomBytes?: number;
}

export interface PageRequest {
  cursor?: string;
  /** A page may be shorter, even empty, and still have a next one. */
  limit?: number;
}

/** Validates a page request. A cursor is the `seq` after which the page begins. */
export function parsePageRequest({ cursor = "0", limit = 1_000 }: PageRequest): { after: number; limit: number } {
  if (!/^\d{1,16}$/.test(cursor))
    throw new Refusal("invalid_request", "The cursor is not one of ours. Pass nextCursor as it came.");
  return { after: Number(cursor), limit };
}

export interface FeedRequest {
  /** The `seq` of the last frame the reader has; 0 for the beginning. */
  after: number;
  /** How long to hold the answer while there is nothing new. */
  waitMs: number;
  /** Only this stream's frames, with chunks of any size, and the frame that ends the run. */
  stream?: string;
}

export interface FeedPage {
  frames: RunFrame[];
  /** What to pass as `after` next. */
  cursor: number;
  /** The run has ended, and the reader now has every frame. */
  done: boolean;
}

/** A deployment that has become an environment's current one. */
export interface Activation {
  /** Rises with each promotion in the environment. A lower one is ignored. */
  revision: number;
  /** `null` stops every schedule and event trigger, as when the tenant is suspended or deleted. */
  deployment: { version: string; manifest: Manifest } | null;
}

/**
 * All that the control plane may ask of the orchestrator. Each method resolves once its effect is durable, and
 * rejects only with a `Refusal`: `unavailable` if the actors cannot be reached. A `requestKey` is the request's
 * `Idempotency-Key`: a repeat has no further effect and gets the same answer.
 */
export interface Engine {
  trigger(scope: Scope, request: TriggerRequest): Promise<TriggeredRun>;
  /** The id of the run that a trigger with this id or key would be a repeat of. It starts nothing. */
  find(
    scope: Scope,
    trigger: Pick<TriggerRequest, "workflowId" | "runId" | "idempotencyKey">,
  ): Promise<string | undefined>;
  get(ref: RunRef, options?: ViewOptions): Promise<Run>;
  /** Steps and compensations, oldest first; with `timeline`, sleeps, waits and children too. */
  steps(ref: RunRef, page: PageRequest & { timeline?: boolean }): Promise<StepPage>;
  /** One step by its address, with its output whatever the size. */
  step(ref: RunRef, address: string): Promise<Step>;
  logs(ref: RunRef, page: PageRequest & { level?: LogLevel; step?: string; search?: string }): Promise<LogPage>;
  /** Whole entries, values of any size included. */
  journal(ref: RunRef, page: PageRequest): Promise<JournalPage>;
  /** What `stepwell replay` needs beside the journal. It holds the seed of the run's idempotency keys. */
  replaySeed(ref: RunRef): Promise<{ run: RunSeed; replayTo: number }>;
  feed(ref: RunRef, request: FeedRequest): Promise<FeedPage>;
  /** `conflict` once the run has ended. */
  send(ref: RunRef, message: MessageRequest): Promise<void>;
  /** `not_found` unless this is the secret of a token's URL. It changes nothing. */
  checkToken(ref: RunRef, token: { tokenId: string; secret: string }): Promise<void>;
  /** `not_found` for a wrong id or secret; `conflict` for a token that was completed or has timed out. */
  completeToken(ref: RunRef, request: TokenRequest): Promise<void>;
  /** Does nothing to a run that is stopping or cancelled; `conflict` for one that completed or failed. */
  cancel(ref: RunRef, options?: { reason?: string }): Promise<Run>;
  /** A new run of `target` with the input, labels, tags and context of another. */
  retrigger(ref: RunRef, request: Target & { requestKey?: string }): Promise<TriggeredRun>;
  resume(ref: RunRef, request: ResumeRequest): Promise<TriggeredRun>;
  /** `conflict` for a run that has not ended, unless `force`, which drops it without compensation. */
  delete(ref: RunRef, options?: { force?: boolean }): Promise<void>;
  /** For the sweep: makes the run check its wake-up and send the index what it lacks. False if there is no such run. */
  poke(ref: RunRef): Promise<boolean>;

  /** Replays the run's journal on `version`, on a runner, executing no step. */
  check(ref: RunRef, version: string): Promise<Compatibility>;
  /** Moves an unfinished run to `target`'s version if its journal replays there. */
  migrate(ref: RunRef, target: Target): Promise<Compatibility>;
  /** Has a runner load a stored deployment. `invalid_bundle` if it throws on import or defines its workflows wrongly. */
  describe(scope: Scope, version: string): Promise<Manifest>;

  /** Reconciles the environment's schedules and event triggers. */
  activate(scope: Scope, activation: Activation): Promise<void>;
  schedules(scope: Scope): Promise<ScheduleState[]>;
  pauseSchedule(scope: Scope, id: string, paused: boolean): Promise<ScheduleState>;
  fireSchedule(scope: Scope, id: string, options?: { requestKey?: string }): Promise<TriggeredRun>;
  /** A repeated `id` does nothing, and gives the first event. */
  publish(scope: Scope, event: PublishRequest): Promise<PublishedEvent>;
  /** The last 24 hours, newest first. */
  events(scope: Scope, page: PageRequest & { eventType?: string }): Promise<EventPage>;
  /** Frees what the environment's coordinators store. Delete its runs first. */
  purge(scope: Scope): Promise<void>;

  /** Tells the environment's live lists that the index has reached `position`. For homes with many control planes. */
  announce(scope: Scope, position: number): Promise<void>;
  /** Resolves once a position past `after` has been announced, or after `waitMs`. */
  awaitAnnouncement(scope: Scope, options: { after: number; waitMs: number }): Promise<void>;
}
