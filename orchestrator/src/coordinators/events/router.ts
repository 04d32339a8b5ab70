import { byteLength, limits, overLimit, toEncoded } from "@stepwell/sdk/values";
import { derive, type EventPage, type PublishedEvent, Refusal } from "@stepwell/sdk/wire";
import type { ActorContext } from "../../actors/actor.ts";
import { earliest } from "../../actors/alarm.ts";
import type { OutgoingCall } from "../../contracts/actor-calls.ts";
import { type PageRequest, type PublishRequest, parsePageRequest } from "../../contracts/engine.ts";
import {
  type EventsApi,
  type EventTrigger,
  positionAt,
  type SubscribeResult,
  type Subscription,
  type WaitRequest,
} from "../../contracts/events.ts";
import { matcherOf } from "../../contracts/match.ts";
import { Coordinator } from "../coordinator.ts";
import { EventHistory, type StoredEvent } from "./history.ts";
import { LatestRequests, REMEMBER_MS } from "./latest-requests.ts";
import { Subscriptions } from "./subscriptions.ts";

interface Head {
  /** The last position or offer number given out. They share one sequence. */
  last: number;
  revision: number;
  subscriptions: number;
  /** The total size of the kept events. */
  keptBytes?: number;
  /** When the oldest event is due to be dropped. */
  expiresAt?: number;
  /** When old requests are next forgotten. */
  forgetAt?: number;
}

/** How many events one call may search, or one alarm drop. */
const BATCH = 500;
/** The approximate size of an event's records, without its payload. */
const EVENT_BYTES = 512;
/** Events are dropped in batches, so an event outlives the look-back by up to this long. */
const DROP_EVERY_MS = 60_000;

/** An environment's events coordinator. It keeps recent events, starts the runs that they trigger, and wakes waits. */
export class EventRouter extends Coordinator<Head> {
  readonly #history = new EventHistory(this.records);
  readonly #subscriptions = new Subscriptions(this.records);
  readonly #requests = new LatestRequests(this.records);

  protected readonly api: EventsApi = {
    publish: (event) => this.transact(() => this.#publish(event)),
    list: (request) => this.#list(request),
    subscribe: (subscription) => this.#once(subscription, () => this.#subscribe(subscription)),
    unsubscribe: (wait) => this.#once(wait, () => this.#unsubscribe(wait)),
    activate: ({ revision, triggers }) => this.transact(() => this.#activate(revision, triggers)),
    time: () => this.now,
    purge: () => this.transact(() => this.purge()),
  };

  constructor(context: ActorContext) {
    super(context, () => ({ last: 0, revision: 0, subscriptions: 0 }));
  }

  protected tick(): void {
    if (this.head.forgetAt !== undefined && this.head.forgetAt <= this.now) {
      const next = this.#requests.forget(this.now, BATCH);
      this.head.forgetAt = next && (next > this.now ? next + DROP_EVERY_MS : this.now + 1);
    }
    if (this.head.expiresAt === undefined || this.head.expiresAt > this.now) return;
    for (let dropped = 0; dropped < BATCH; dropped++) {
      const oldest = this.#history.oldest();
      if (!oldest || oldest.at + limits.eventLookbackMs > this.now) {
        this.head.expiresAt = oldest && oldest.at + limits.eventLookbackMs + DROP_EVERY_MS;
        return;
      }
      this.#history.drop(oldest);
      this.head.keptBytes = (this.head.keptBytes ?? 0) - (oldest.bytes ?? 0);
    }
    this.head.expiresAt = this.now + 1;
  }

  protected wakeAt(): number | undefined {
    return earliest(this.head.expiresAt, this.head.forgetAt);
  }

  protected isEmpty(): boolean {
    return this.head.revision === 0 && this.head.subscriptions === 0 && this.wakeAt() === undefined;
  }

  /** Adds the payload to an offer. Offers are stored without it, as one event may go to very many runs. */
  protected override prepare(call: OutgoingCall): OutgoingCall {
    if (call.method !== "offer") return call;
    const payload = this.#history.payloadOf(Number(call.about));
    return { ...call, argument: Object.assign({ payload }, call.argument) };
  }

  #once<Answer>(request: WaitRequest, serve: () => Answer): Answer {
    return this.transact(() => {
      this.head.forgetAt ??= this.now + REMEMBER_MS + DROP_EVERY_MS;
      return this.#requests.once(request, this.now, serve);
    });
  }

  #nextNumber(): number {
    this.head.last = Math.max(this.head.last + 1, positionAt(this.now));
    return this.head.last;
  }

  #publish(request: PublishRequest & { id: string }): PublishedEvent {
    const { eventType, payload, id, roomBytes = Number.POSITIVE_INFINITY } = request;
    const known = this.#history.byId(id);
    if (known) return this.#history.view(known);
    const bytes = EVENT_BYTES + byteLength(payload);
    const keptBytes = (this.head.keptBytes ?? 0) + bytes;
    if (keptBytes > roomBytes) {
      const size = overLimit("The size of the environment's recent events", keptBytes, roomBytes, "bytes");
      const fix =
        "That is what runs and bundles leave of the tenant's quota. Delete runs, or ask the operator for more.";
      throw new Refusal("quota_exceeded", `${size} ${fix}`, DROP_EVERY_MS);
    }
    this.head.keptBytes = keptBytes;

    const position = this.#nextNumber();
    const matches = matcherOf(payload);
    const triggers = (this.records.get<EventTrigger[]>(`on:${derive(eventType)}`) ?? []).filter(({ match }) =>
      matches(match),
    );
    // A workflow with two triggers that both fit still gets one run.
    const started = [...new Map(triggers.map((trigger) => [trigger.workflowId, trigger])).values()].map(
      ({ workflowId, version, policy }) => {
        // The position distinguishes this event from an expired event of the same id, whose run may still be kept.
        const runId = `run_${derive("event", id, position, workflowId)}`;
        this.callRun(runId, "create", {
          scope: this.scope,
          runId,
          workflowId,
          version,
          policy,
          input: payload,
          source: { type: "event", id },
          eventsAfter: position,
        });
        return runId;
      },
    );
    const event = this.#history.add({ id, eventType, position, at: this.now, started, bytes }, payload);
    this.head.expiresAt ??= this.now + limits.eventLookbackMs + DROP_EVERY_MS;

    let parsed: { json?: unknown } | undefined;
    const woken = this.#subscriptions.matching(eventType, () => {
      parsed ??= toEncoded(payload);
      return parsed.json;
    });
    for (const wait of woken) this.#unsubscribe(wait);
    if (woken.length > 0) this.#offer(event, woken);
    return this.#history.view(event);
  }

  #subscribe(subscription: Subscription): SubscribeResult {
    const { runId, eventType, match } = subscription;
    this.#unsubscribe(subscription);
    let searched = Math.max(subscription.after, positionAt(this.now - limits.eventLookbackMs));
    let count = 0;
    for (const position of this.#history.positions(eventType, searched)) {
      if (++count > BATCH) return { state: "searching", searched };
      searched = position;
      const event = !this.#history.wasDelivered(position, runId) && this.#history.get(position);
      if (event && (!match || matcherOf(this.#history.payloadOf(position) ?? "")(match))) {
        this.#offer(event, [subscription]);
        return { state: "offered" };
      }
    }
    this.#subscriptions.add(subscription, this.#nextNumber());
    this.head.subscriptions++;
    return { state: "open", searched };
  }

  #unsubscribe(wait: Pick<Subscription, "runId" | "key">): null {
    if (this.#subscriptions.remove(wait)) this.head.subscriptions--;
    return null;
  }

  #offer(event: StoredEvent, waits: Array<Pick<Subscription, "runId" | "key">>): void {
    const { eventType, position } = event;
    const runIds = waits.map(({ runId }) => runId);
    this.#history.markDelivered(event, runIds);
    for (const { runId, key } of waits) {
      this.callRun(runId, "offer", { number: this.#nextNumber(), key, eventType, position }, String(position));
    }
  }

  #list({ eventType, ...page }: PageRequest & { eventType?: string }): EventPage {
    const { after, limit } = parsePageRequest({ cursor: page.cursor, limit: page.limit ?? 50 });
    const events: StoredEvent[] = [];
    let more = false;
    for (const position of this.#history.positions(eventType, after || undefined, { reverse: true })) {
      more = events.length >= limit;
      const event = !more && this.#history.get(position);
      if (!event) break;
      events.push(event);
    }
    return {
      events: events.map((event) => this.#history.view(event)),
      nextCursor: more ? String(events.at(-1)?.position) : null,
    };
  }

  #activate(revision: number, triggers: EventTrigger[]): null {
    if (revision < this.head.revision) return null;
    this.head.revision = revision;
    for (const [key] of this.records.scan("on:")) this.records.delete(key);
    for (const eventType of new Set(triggers.map((trigger) => trigger.eventType))) {
      const ofType = triggers.filter((trigger) => trigger.eventType === eventType);
      this.records.put(`on:${derive(eventType)}`, ofType);
    }
    return null;
  }
}
