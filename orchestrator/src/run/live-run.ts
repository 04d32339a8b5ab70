import { type JournalEntry, Refusal } from "@stepwell/sdk/wire";
import type { ActorContext } from "../actors/actor.ts";
import { Alarm, earliest } from "../actors/alarm.ts";
import { LongPolls } from "../actors/long-polls.ts";
import { Outbox } from "../actors/outbox.ts";
import { type AppendLog, DamagedRecord, type Records } from "../actors/records.ts";
import type { Answer, OutgoingCall } from "../contracts/actor-calls.ts";
import type { SubscribeResult } from "../contracts/events.ts";
import type { QueueStatus } from "../contracts/flow.ts";
import type { InheritedPage } from "../contracts/run.ts";
import { toReceiverClock } from "./clock-skew.ts";
import { decide } from "./decisions/decide.ts";
import { failureOf } from "./decisions/failures.ts";
import type { RunEvent } from "./decisions/run-event.ts";
import { Dispatcher } from "./dispatch/dispatcher.ts";
import { Indexer } from "./indexer.ts";
import type { RunHandle } from "./run-handle.ts";
import type { RunState } from "./state.ts";
import type { RunStore } from "./store.ts";

/**
 * Bounds on the watchdog alarm, which picks up a run's pending work if the actor is lost. The older the work, the less
 * often the alarm is written.
 */
const WATCH = { shortestMs: 2_000, longestMs: 20_000, shareOfAge: 0.25 };

/** A run in memory. Every change is one `apply`: decide, store, then update runners, the index and other actors. */
export class LiveRun implements RunHandle {
  readonly context: ActorContext;
  readonly state: RunState;
  readonly store: RunStore;
  readonly journal: AppendLog<JournalEntry>;
  readonly longPolls: LongPolls;
  /** The actor was dropped, or the run's storage has been freed. */
  isGone = false;
  readonly #records: Records;
  readonly #alarm: Alarm;
  readonly #outbox: Outbox;
  readonly #dispatcher: Dispatcher;
  readonly #indexer: Indexer;

  constructor(context: ActorContext, records: Records, store: RunStore, state: RunState, isNew: boolean) {
    this.context = context;
    this.state = state;
    this.store = store;
    this.journal = store.journal;
    this.longPolls = new LongPolls(context.clock);
    this.#records = records;
    this.#alarm = new Alarm(context);
    this.#dispatcher = new Dispatcher(this);
    this.#indexer = new Indexer(this);
    const delivered = (...answered: Parameters<typeof eventOfAnswer>): void => {
      const event = eventOfAnswer(...answered);
      if (event) this.apply(event);
    };
    const prepare = (call: OutgoingCall): OutgoingCall | Promise<OutgoingCall> => toReceiverClock(context, call);
    this.#outbox = new Outbox(context, records, { delivered, prepare, changed: () => this.#scheduleWakeUp() }, isNew);
    this.#outbox.verify();
  }

  /** Throws the decision's `Refusal`. After any other error the state cannot be trusted, and the actor is reset. */
  apply(event: RunEvent): void {
    if (this.isGone) return;
    try {
      const freshAfter = this.state.head.ends.journal;
      const effects = decide(this.state, event, this.context.clock.now());
      this.store.save(this.state, effects);
      for (const call of effects.calls) this.#outbox.enqueue(call);
      this.#dispatcher.sync(effects.journal, freshAfter);
      this.#indexer.sync();
      this.#outbox.flush();
      this.#scheduleWakeUp();
    } catch (error) {
      if (!(error instanceof Refusal)) this.context.reset(error);
      throw error;
    }
  }

  tryApply(event: RunEvent): void {
    try {
      this.apply(event);
    } catch (error) {
      const { scope, runId } = this.state.origin;
      this.context.services.log("error", "A run could not take an event", {
        ...scope,
        runId,
        event: event.type,
        reason: String(error),
      });
    }
  }

  readOrFail<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof DamagedRecord)) throw error;
      const failure = failureOf("StorageError", "DAMAGED", `${error.message} Retrigger the run, or restore a backup.`);
      queueMicrotask(() => this.tryApply({ type: "damaged", failure }));
      return undefined;
    }
  }

  alarm(): void {
    this.#alarm.spent();
    this.apply({ type: "alarm" });
  }

  dispose(): void {
    this.isGone = true;
    this.#outbox.close();
    this.#dispatcher.dispose();
    this.#indexer.dispose();
  }

  /** Sets the alarm for the run's pending work, or frees the storage of a deleted run that has none. */
  #scheduleWakeUp(): void {
    if (this.isGone) return;
    const { head } = this.state;
    const owesIndex = head.indexed < head.revision;
    if (head.deleted && !owesIndex && this.#outbox.isEmpty) {
      this.dispose();
      this.#records.deleteAll();
      this.longPolls.releaseAll();
      return;
    }
    const at = earliest(head.timerAt, this.#outbox.wakeAt);
    if (owesIndex || this.#dispatcher.isActive || !this.#outbox.isEmpty) {
      const now = this.context.clock.now();
      const ageMs = now - (head.execution?.since ?? head.ended?.at ?? this.state.origin.createdAt);
      const watchAt = now + Math.round(Math.min(WATCH.longestMs, Math.max(WATCH.shortestMs, ageMs * WATCH.shareOfAge)));
      this.#alarm.by(Math.min(at ?? watchAt, watchAt));
    } else {
      this.#alarm.set(at);
    }
    this.longPolls.notify();
  }
}

/** The event for the answer to a run's outgoing call. A stored call is untyped, so its method decides the casts. */
function eventOfAnswer({ method, about = "" }: OutgoingCall, answer: Answer): RunEvent | undefined {
  switch (method) {
    case "create":
    case "cancel":
      return { type: "child-answered", key: about, answer };
    case "bequeath":
      return { type: "inherited", answer: answer as Answer<InheritedPage> };
    case "subscribe":
      return answer.refusal ? undefined : { type: "subscribed", key: about, answer: answer.value as SubscribeResult };
    case "enter":
      return answer.value ? { type: "queued", stage: about, ...(answer.value as QueueStatus) } : undefined;
    default:
      return undefined;
  }
}
