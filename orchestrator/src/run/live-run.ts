import type { JournalEntry } from "@stepwell/sdk/wire";
import { Refusal } from "@stepwell/sdk/wire";
import type { ActorContext } from "../actors/actor.ts";
import { Alarm, earliest } from "../actors/alarm.ts";
import type { Log } from "../actors/log.ts";
import { Outbox } from "../actors/outbox.ts";
import { DamagedRecord, type Records } from "../actors/records.ts";
import { Waiters } from "../actors/waiters.ts";
import type { Letter } from "../letters.ts";
import { onReceiversClock } from "./clock-skew.ts";
import { decide, type RunEvent } from "./decisions/decide.ts";
import { failureOf } from "./decisions/failures.ts";
import { Dispatcher } from "./dispatch/dispatcher.ts";
import type { RunAccess } from "./dispatch/run-access.ts";
import { Indexer } from "./indexer.ts";
import { eventOfAnswer } from "./letter-answers.ts";
import type { RunState } from "./state.ts";
import type { RunStore } from "./store.ts";

/**
 * While a run has work out, its alarm is never further off than this, so that it is picked up if the actor is lost.
 * The longer the work has been out, the less often the alarm needs writing.
 */
const WATCH = { shortestMs: 2_000, longestMs: 20_000, shareOfAge: 0.25 };

/** A run in memory. Every change is one `apply`: decide, store, and bring the world up to the new state. */
export class LiveRun implements RunAccess {
  readonly context: ActorContext;
  readonly state: RunState;
  readonly store: RunStore;
  readonly journal: Log<JournalEntry>;
  readonly waiters: Waiters;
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
    this.waiters = new Waiters(context.clock);
    this.#records = records;
    this.#alarm = new Alarm(context);
    this.#dispatcher = new Dispatcher(this);
    this.#indexer = new Indexer(this);
    const delivered = (...answered: Parameters<typeof eventOfAnswer>): void => {
      const event = eventOfAnswer(...answered);
      if (event) this.apply(event);
    };
    const complete = (letter: Letter): Letter | Promise<Letter> => onReceiversClock(context, letter);
    this.#outbox = new Outbox(context, records, { delivered, complete, changed: () => this.#rest() }, isNew);
    this.#outbox.verify();
  }

  /** Throws the decision's `Refusal`. After any other error the state cannot be trusted, and the actor is reset. */
  apply(event: RunEvent): void {
    if (this.isGone) return;
    try {
      const freshAfter = this.state.head.ends.journal;
      const effects = decide(this.state, event, this.context.clock.now());
      this.store.save(this.state, effects);
      for (const letter of effects.letters) this.#outbox.post(letter);
      this.#dispatcher.sync(effects.journal, freshAfter);
      this.#indexer.sync();
      this.#outbox.flush();
      this.#rest();
    } catch (error) {
      if (!(error instanceof Refusal)) this.context.reset(error);
      throw error;
    }
  }

  tell(event: RunEvent): void {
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

  reading<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof DamagedRecord)) throw error;
      const failure = failureOf("StorageError", "DAMAGED", `${error.message} Retrigger the run, or restore a backup.`);
      queueMicrotask(() => this.tell({ type: "damaged", failure }));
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

  /** Leaves the run with a wake-up for all it still has to do, or frees it if it was deleted and owes nothing. */
  #rest(): void {
    if (this.isGone) return;
    const { head } = this.state;
    const owesIndex = head.indexed < head.revision;
    if (head.deleted && !owesIndex && this.#outbox.isEmpty) {
      this.dispose();
      this.#records.deleteAll();
      this.waiters.releaseAll();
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
    this.waiters.notify();
  }
}
