import type { Match } from "@stepwell/sdk";
import type { Packed } from "@stepwell/sdk/values";
import type { EventPage, PublishedEvent } from "@stepwell/sdk/wire";
import type { PageRequest, PublishRequest, Target } from "./engine.ts";

/** An event's position orders it in its environment. It grows with the time, so a time gives a position too. */
export function positionAt(time: number): number {
  return time * 1_000;
}

/** What a run asks about one of its waits. `number` rises with each request of the run. */
export interface WaitRequest {
  runId: string;
  key: string;
  number: number;
}

/** One wait's request for the first event past `after` that fits it and that its run has not had. */
export interface Subscription extends WaitRequest {
  eventType: string;
  match?: Match;
  after: number;
  /** The time on the run's clock that `after` stands for, unless the environment gave that position itself. */
  since?: number;
}

/** `offered`: an event is on its way. `searching`: ask again from `searched`. `open`: one is offered when it comes. */
export type SubscribeResult = { state: "offered" } | { state: "searching" | "open"; searched: number };

export interface EventOffer {
  /** Rises with each offer, so that a run knows a repeat. */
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
  publish(event: PublishRequest & { id: string }): PublishedEvent;
  list(request: PageRequest & { eventType?: string }): EventPage;
  subscribe(subscription: Subscription): SubscribeResult;
  unsubscribe(request: WaitRequest): null;
  activate(request: { revision: number; triggers: EventTrigger[] }): null;
  purge(): null;
}
