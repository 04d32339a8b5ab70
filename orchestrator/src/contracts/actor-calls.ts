import type { ErrorCode, Manifest } from "@stepwell/sdk/wire";
import type { Address } from "./actor-addresses.ts";
import type { EventsApi } from "./events.ts";
import type { ConcurrencyApi, FlowApi } from "./flow.ts";
import type { RunApi } from "./run.ts";
import type { SchedulesApi } from "./schedules.ts";

export interface InspectorApi {
  describe(request: { version: string }): Promise<Manifest>;
}

export interface AnnouncerApi {
  announce(request: { position: number }): null;
  wait(request: { after: number; waitMs: number }): Promise<null>;
}

/**
 * The methods of each kind of actor. Outgoing calls are stored, and old and new code overlap in a rollout, so a method
 * and its argument may be added to but never renamed.
 */
export interface ActorApis {
  run: RunApi;
  slots: ConcurrencyApi;
  throttle: FlowApi;
  debounce: FlowApi;
  events: EventsApi;
  schedules: SchedulesApi;
  inspector: InspectorApi;
  announcer: AnnouncerApi;
}

/** A method that takes nothing is called with `{}`. */
export type ArgumentOf<Method> = Method extends (...parameters: infer Parameters) => unknown
  ? Parameters extends [infer Argument]
    ? Argument
    : Record<string, never>
  : never;
export type ResultOf<Method> = Method extends (argument: never) => infer Result ? Awaited<Result> : never;

/** A stored call from one actor to another. It is repeated until it is answered, so every receiver is idempotent. */
export interface OutgoingCall {
  to: Address;
  method: string;
  argument: unknown;
  /** The sender's own note, such as an operation's key, by which it interprets the answer. */
  about?: string;
}

/** An actor's answer to a call. A refusal is plain data, so that it crosses any host unchanged. */
export type Answer<T = unknown> =
  { value: T; refusal?: undefined } | { refusal: { code: ErrorCode; message: string }; value?: undefined };

export function outgoingCall<K extends keyof ActorApis, M extends keyof ActorApis[K] & string>(
  to: Address<K>,
  method: M,
  argument: ArgumentOf<ActorApis[K][M]>,
  about?: string,
): OutgoingCall {
  return { to, method, argument, about };
}
