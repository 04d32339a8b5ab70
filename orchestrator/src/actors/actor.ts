import type { Run, Scope } from "@stepwell/sdk/wire";
import type { Runners } from "../fleets/runners.ts";

export interface Range {
  /** Inclusive. */
  start: string;
  /** Exclusive. */
  end: string;
  limit?: number;
  reverse?: boolean;
}

/** The most one stored value may hold, in UTF-16 units: under a Durable Object's 2,000,000 bytes for any text. */
export const MAX_STORED_LENGTH = 600_000;

/**
 * An actor's own ordered store. Keys sort by their UTF-8 bytes. Reads see earlier writes at once, and writes with no
 * `await` between them become durable together or not at all. A host throws on a value over `MAX_STORED_LENGTH`.
 */
export interface Storage {
  get(key: string): string | undefined;
  put(key: string, value: string): void;
  delete(key: string): void;
  list(range: Range): Array<[key: string, value: string]>;
  /** Frees everything, the alarm too. The actor may write again afterwards. */
  deleteAll(): void;
}

export interface Clock {
  /** True if every actor reads this same clock. Otherwise the times of two actors cannot be compared directly. */
  readonly isShared?: boolean;
  now(): number;
  /** Calls `fn` once after `ms`, unless the function it returns is called first. Not durable. */
  after(ms: number, fn: () => void): () => void;
}

/** A call to an actor. `argument` and the result are JSON, and neither side changes them afterwards. */
export interface Call {
  kind: string;
  name: string;
  method: string;
  argument: unknown;
}

/** Rejects when the actor throws or cannot be reached, in which case the call may or may not have taken effect. */
export type Caller = (call: Call) => Promise<unknown>;

/** All that a host gives an actor. */
export interface ActorContext {
  readonly name: string;
  readonly storage: Storage;
  readonly clock: Clock;
  readonly services: Services;
  /**
   * Replaces the actor's only alarm; `null` clears it. Commits with the writes around it. The alarm is used up once
   * `alarm()` returns.
   */
  setAlarm(at: number | null): void;
  /** Calls another actor. The call is sent once this actor's earlier writes are durable. */
  call: Caller;
  /**
   * The output gate, for output other than a call or a call's result. Runs `send` once the writes so far are durable,
   * in the order given, and never if they fail. A host that holds back its own I/O may run it at once.
   */
  whenDurable(send: () => void): void;
  /** Keeps the actor in memory, as far as the host can, until the function it returns is called. */
  hold(): () => void;
  /** Drops the actor from memory and discards this turn's writes. For state that can no longer be trusted. */
  reset(cause: unknown): void;
}

/**
 * One instance exists at a time, made on demand, and dropped when idle or when a write fails. Calls interleave at
 * each `await`. A call's result leaves once the writes before it are durable.
 */
export interface Actor {
  receive(method: string, argument: unknown): unknown;
  /** Called at least once for each alarm, and never early. If it throws, the host calls it again later. */
  alarm(): void | Promise<void>;
  /** The instance is being dropped and must let go of sockets and timers. A host that is killed does not call it. */
  dispose?(): void;
}

/** The actors a host runs, by kind. */
export type ActorKinds = Readonly<Record<string, (context: ActorContext) => Actor>>;

/** A run as the index should show it. */
export interface IndexUpdate {
  scope: Scope;
  /** Rises with each change of the run, and keeps rising if the id is reused. The index ignores a lower revision. */
  revision: number;
  /** Without values over 16 KiB. */
  run: Run;
  /** The run was deleted. Its row must still win against a late update with a lower revision. */
  deleted?: boolean;
  /** With `deleted`: the run was damaged, so only the id of `run` can be trusted. */
  damaged?: boolean;
  /** Totals so far, not increments. */
  usage: { steps: number; computeMs: number; storedBytes: number };
}

export type LogFields = Readonly<Record<string, string | number | boolean | undefined>>;

/** What actors need from outside the host. */
export interface Services {
  runners: Runners;
  /** Resolves once the update is durable in the index. Actors try again until it does. */
  index(update: IndexUpdate): Promise<void>;
  /** The operator's log. */
  log(level: "info" | "warn" | "error", message: string, fields?: LogFields): void;
}
