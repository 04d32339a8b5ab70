import { byteLength, limits, overLimit, type Packed, toEncoded } from "@stepwell/sdk/values";
import { derive, type EventPage, type PublishedEvent, Refusal } from "@stepwell/sdk/wire";
import type { ActorContext } from "../../actors/actor.ts";
import { earliest } from "../../actors/alarm.ts";
import { DamagedRecord } from "../../actors/records.ts";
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
  /** The position of the event whose runs are still being started and woken. */
  routing?: number;
}

/** How many events one call may search, and how many events and deliveries one alarm may drop. */
const BATCH = 500;
/** How many runs an event starts or wakes in one turn. */
const RUNS_AT_ONCE = 100;
/** A turn reads, stores or sends no further payload once it has handled this much. */
const BYTES_AT_ONCE = 1024 * 1024;
/** If the actor is lost while it routes an event, its alarm goes on after this long. */
const ROUTING_WATCH_MS = 1_000;
/** The approximate size of an event's records, without its payload. */
const EVENT_BYTES = 512;
/** Events are dropped in batches, so an event outlives the look-back by up to this long. */
const DROP_EVERY_MS = 60_000;

/**
 * An environment's events coordinator. It keeps recent events, starts the runs that they trigger, and wakes waits.
 * An event with many runs is routed over many turns. Calls that could change its runs wait meanwhile, so the outcome is
 * that of routing it at once.
 */
export class EventRouter extends Coordinator<Head> {
  readonly #history = new EventHistory(this.records);
  readonly #subscriptions = new Subscriptions(this.records);
  readonly #requests = new LatestRequests(this.records);
  /** What is left to do for `head.routing`. If it is lost with the actor, it is begun again. */
  #pieces: Iterator<void> | undefined;
  /** Settles when those pieces are done. */
  #routed: Promise<void> | undefined;
  /** Settles when the latest offer of a large payload may go, with the bytes offered since the last pause. */
  #offered = Promise.resolve(0);

  protected readonly api: EventsApi = {
    publish: (event) => this.#publish(event),
    list: (request) => this.#list(request),
    subscribe: (subscription) => this.#once(subscription, () => this.#subscribe(subscription)),
    unsubscribe: (wait) => this.#once(wait, () => this.#unsubscribe(wait)),
    activate: ({ revision, triggers }) => this.#whenRouted(() => this.#activate(revision, triggers)),
    time: () => this.now,
    purge: () => this.#whenRouted(() => this.purge()),
  };

  constructor(context: ActorContext) {
    super(context, () => ({ last: 0, revision: 0, subscriptions: 0 }));
  }

  override async alarm(): Promise<void> {
    super.alarm();
    if (this.head.routing !== undefined) await this.#finishRouting();
  }

  protected tick(): void {
    if (this.head.forgetAt !== undefined && this.head.forgetAt <= this.now) {
      const next = this.#requests.forget(this.now, BATCH);
      this.head.forgetAt = next && (next > this.now ? next + DROP_EVERY_MS : this.now + 1);
    }
    if (this.head.expiresAt === undefined || this.head.expiresAt > this.now) return;
    for (let dropped = 0, bytes = 0; dropped < BATCH && bytes < BYTES_AT_ONCE; dropped++) {
      const oldest = this.#history.oldest();
      if (!oldest || oldest.at + limits.eventLookbackMs > this.now) {
        this.head.expiresAt = oldest && oldest.at + limits.eventLookbackMs + DROP_EVERY_MS;
        return;
      }
      if (oldest.position === this.head.routing) break;
      dropped += this.#history.dropDeliveries(oldest, BATCH - dropped);
      if (dropped === BATCH) break;
      this.#history.drop(oldest);
      bytes += oldest.bytes ?? 0;
      this.head.keptBytes = (this.head.keptBytes ?? 0) - (oldest.bytes ?? 0);
    }
    this.head.expiresAt = this.now + 1;
  }

  protected wakeAt(): number | undefined {
    const watchAt = this.head.routing === undefined ? undefined : this.now + ROUTING_WATCH_MS;
    return earliest(this.head.expiresAt, this.head.forgetAt, watchAt);
  }

  protected isEmpty(): boolean {
    return this.head.revision === 0 && this.head.subscriptions === 0 && this.wakeAt() === undefined;
  }

  /** Adds the payload to an offer. Offers are stored without it, as one event may go to very many runs. */
  protected override prepare(call: OutgoingCall): OutgoingCall | Promise<OutgoingCall> {
    if (call.method !== "offer") return call;
    const position = Number(call.about);
    const withPayload = (): OutgoingCall => ({
      ...call,
      argument: Object.assign({ payload: this.#history.payloadOf(position) }, call.argument),
    });
    const { isLarge, bytes = BYTES_AT_ONCE } = this.#history.get(position) ?? {};
    if (!isLarge) return withPayload();
    // The outbox sends many calls at once, and each run stores the payload in the turn in which it gets it.
    this.#offered = this.#offered.then((sent) =>
      sent + bytes <= BYTES_AT_ONCE ? sent + bytes : this.nextTurn().then(() => bytes),
    );
    return this.#offered.then(withPayload);
  }

  /** Runs `make` in a transaction, once no event is being routed. */
  async #whenRouted<T>(make: () => T): Promise<T> {
    while (this.head.routing !== undefined) await this.#finishRouting();
    return this.transact(make);
  }

  #finishRouting(): Promise<void> {
    this.#routed ??= this.#routeInTurns();
    return this.#routed;
  }

  async #routeInTurns(): Promise<void> {
    const release = this.context.hold();
    try {
      while (this.head.routing !== undefined) {
        await this.nextTurn();
        this.transact(() => this.#routePiece());
      }
    } finally {
      this.#routed = undefined;
      release();
    }
  }

  #routePiece(): void {
    try {
      const event = !this.#pieces && this.#history.get(this.head.routing);
      if (event) this.#pieces = this.#route(event, this.#history.payloadOf(event.position) ?? "");
      if (this.#pieces?.next().done === false) return;
    } catch (error) {
      // Trying again would keep every later event and wait of the environment waiting for ever.
      if (!(error instanceof DamagedRecord)) throw error;
      this.context.services.log("error", "An event could not reach all its runs", {
        ...this.scope,
        reason: error.message,
      });
    }
    this.#pieces = undefined;
    this.head.routing = undefined;
  }

  #once<Answer>(request: WaitRequest, serve: () => Answer): Promise<Answer> {
    return this.#whenRouted(() => {
      this.head.forgetAt ??= this.now + REMEMBER_MS + DROP_EVERY_MS;
      return this.#requests.once(request, this.now, serve);
    });
  }

  #nextNumber(): number {
    this.head.last = Math.max(this.head.last + 1, positionAt(this.now));
    return this.head.last;
  }

  async #publish(request: PublishRequest & { id: string }): Promise<PublishedEvent> {
    const event = await this.#whenRouted(() => this.#accept(request));
    if (this.head.routing === event.position) await this.#finishRouting();
    return this.#history.view(event);
  }

  /** Keeps the event, and routes as much of it as one turn may. Routing keeps the result up to date. */
  #accept(request: PublishRequest & { id: string }): StoredEvent {
    const { eventType, payload, id, roomBytes = Number.POSITIVE_INFINITY } = request;
    const known = this.#history.byId(id);
    if (known) return known;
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
    const triggers = this.#triggersOf(eventType, payload);
    const started = triggers.map(({ workflowId }) => runIdOf({ id, position }, workflowId));
    const event = this.#history.add({ id, eventType, position, at: this.now, started, bytes }, payload);
    this.head.expiresAt ??= this.now + limits.eventLookbackMs + DROP_EVERY_MS;
    this.#pieces = this.#route(event, payload, triggers);
    if (this.#pieces.next().done) this.#pieces = undefined;
    else this.head.routing = position;
    return event;
  }

  /** A workflow with two triggers that both fit still gets one run. */
  #triggersOf(eventType: string, payload: Packed): EventTrigger[] {
    const matches = matcherOf(payload);
    const all = this.records.get<EventTrigger[]>(`on:${derive(eventType)}`) ?? [];
    const fitting = all.filter(({ match }) => matches(match));
    return [...new Map(fitting.map((trigger) => [trigger.workflowId, trigger])).values()];
  }

  /** Starts and wakes an event's runs, and yields between one turn's share and the next. It is safe to begin again. */
  *#route(event: StoredEvent, payload: Packed, triggers = this.#triggersOf(event.eventType, payload)): Generator<void> {
    const { id, eventType, position } = event;
    // The event's own copy of the payload counts as the first.
    const copiesAtOnce = Math.min(RUNS_AT_ONCE, Math.ceil(BYTES_AT_ONCE / (payload.length + 1)));
    for (const [index, { workflowId, version, policy }] of triggers.entries()) {
      if ((index + 1) % copiesAtOnce === 0) yield;
      const runId = runIdOf(event, workflowId);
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
    }

    let parsed: { json?: unknown } | undefined;
    const matching = yield* this.#subscriptions.matching(eventType, () => {
      parsed ??= toEncoded(payload);
      return parsed.json;
    });
    const isRepeat = event.wokeCount > 0;
    for (let from = 0; from < matching.length; from += RUNS_AT_ONCE) {
      if (from > 0) yield;
      // A run that was woken before the actor was lost may have a second wait that fits.
      const woken = matching
        .slice(from, from + RUNS_AT_ONCE)
        .filter(({ runId }) => !isRepeat || !this.#history.wasDelivered(position, runId));
      this.#offer(event, woken);
      for (const wait of woken) this.#unsubscribe(wait);
    }
  }

  #subscribe(subscription: Subscription): SubscribeResult {
    const { runId, eventType, match } = subscription;
    this.#unsubscribe(subscription);
    let searched = Math.max(subscription.after, positionAt(this.now - limits.eventLookbackMs));
    let count = 0;
    let bytes = 0;
    for (const position of this.#history.positions(eventType, searched)) {
      if (++count > BATCH || bytes >= BYTES_AT_ONCE) return { state: "searching", searched };
      searched = position;
      const event = !this.#history.wasDelivered(position, runId) && this.#history.get(position);
      if (event && (!match || matcherOf(this.#history.payloadOf(position) ?? "")(match))) {
        this.#offer(event, [subscription]);
        return { state: "offered" };
      }
      if (event) bytes += event.bytes ?? 0;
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

/** The position tells this event from an expired event of the same id, whose run may still be kept. */
function runIdOf({ id, position }: Pick<StoredEvent, "id" | "position">, workflowId: string): string {
  return `run_${derive("event", id, position, workflowId)}`;
}
