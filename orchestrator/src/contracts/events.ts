import type { Match } from "@stepwell/sdk";
import type { Packed } from "@stepwell/sdk/values";
import type { EventPage, PublishedEvent } from "@stepwell/sdk/wire";
import type { PageRequest, PublishRequest, Target } from "./engine.ts";

/** An event's position orders it in its environment. It grows with the time, so a time gives a position too. */
export function positionAt(time: number): number {
  return time * 1_000;
}

/** A run's request about one of its event waits. `number` rises with each request of the run. */
export interface WaitRequest {
  runId: string;
  key: string;
  number: number;
}

/** Asks for the first event past the position `after` that matches the wait and that the run has not received. */
export interface Subscription extends WaitRequest {
  eventType: string;
  match?: Match;
  after: number;
  /** The time on the run's clock that `after` comes from. Absent if the events coordinator gave that position. */
  since?: number;
}

/**
 * `offered`: a matching event is on its way. `searching`: ask again from `searched`. `open`: no kept event matches, and
 * the next that does will be offered.
 */
export type SubscribeResult = { state: "offered" } | { state: "searching" | "open"; searched: number };

/** An event that the events coordinator hands to the wait `key`. */
export interface EventOffer {
  /** Rises with each offer, so that the run can ignore a repeated offer. */
  number: number;
  key: string;
  eventType: string;
  position: number;
  /** Absent if the event was dropped before it could be delivered. */
  payload?: Packed;
}

export interface EventTrigger extends Target {
  eventType: string;
  match?: Match;
}

export interface EventsApi {
  /** The time on this actor's clock, for a sender that must convert its own times. */
  time(): number;
  publish(event: PublishRequest & { id: string }): Promise<PublishedEvent>;
  list(request: PageRequest & { eventType?: string }): EventPage;
  subscribe(subscription: Subscription): Promise<SubscribeResult>;
  unsubscribe(request: WaitRequest): Promise<null>;
  activate(request: { revision: number; triggers: EventTrigger[] }): Promise<null>;
  purge(): Promise<null>;
}
