import { Refusal, type Scope } from "@stepwell/sdk/wire";
import type { Actor, ActorContext } from "../actors/actor.ts";
import { Alarm, earliest } from "../actors/alarm.ts";
import { serveCall } from "../actors/calls.ts";
import { Outbox } from "../actors/outbox.ts";
import { ACTOR_FORMAT, checkFormat, Records } from "../actors/records.ts";
import { runAddress, scopeOf } from "../contracts/actor-addresses.ts";
import { type Answer, type ArgumentOf, type OutgoingCall, outgoingCall } from "../contracts/actor-calls.ts";
import type { RunApi } from "../contracts/run.ts";

/**
 * The base class of coordinators. Each has one small record, `head`, that is always in memory, further records, an
 * outbox and an alarm. A subclass changes them inside `transact`, which stores them together and flushes the outbox.
 */
export abstract class Coordinator<Head extends object> implements Actor {
  protected readonly context: ActorContext;
  protected readonly records: Records;
  protected readonly scope: Scope;
  protected head: Head;
  protected abstract readonly api: object;
  readonly #initial: () => Head;
  readonly #alarm: Alarm;
  readonly #outbox: Outbox;
  #isStored: boolean;
  #isDisposed = false;

  constructor(context: ActorContext, initial: () => Head) {
    this.context = context;
    this.records = new Records(context.storage);
    this.scope = scopeOf(context.name);
    this.#initial = initial;
    this.#alarm = new Alarm(context);
    const stored = this.records.get<{ format: number; head: Head }>("head");
    checkFormat(stored?.format ?? ACTOR_FORMAT);
    this.head = stored?.head ?? initial();
    this.#isStored = stored !== undefined;
    this.#outbox = new Outbox(
      context,
      this.records,
      {
        delivered: (call, answer) => this.delivered(call, answer),
        changed: () => this.#save(),
        prepare: (call) => this.prepare(call),
      },
      !stored,
    );
  }

  /** Does the work that has come due. */
  protected abstract tick(): void;
  /** When `tick` is next needed. */
  protected abstract wakeAt(): number | undefined;
  /** Whether the coordinator holds nothing worth keeping, so that its storage can be freed. */
  protected abstract isEmpty(): boolean;

  protected delivered(_call: OutgoingCall, _answer: Answer): void {}

  protected prepare(call: OutgoingCall): OutgoingCall | Promise<OutgoingCall> {
    return call;
  }

  receive(method: string, argument: unknown): Promise<Answer> {
    return serveCall(this.api, method, argument);
  }

  alarm(): void | Promise<void> {
    this.#alarm.spent();
    this.transact(() => this.tick());
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#outbox.close();
  }

  protected get now(): number {
    return this.context.clock.now();
  }

  /** Lets the thread serve others, in the middle of long work. Other calls may change the state meanwhile. */
  protected nextTurn(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.context.clock.after(0, () => (this.#isDisposed ? reject(new Error("The actor was dropped.")) : resolve()));
    });
  }

  /** Queues a call to a run in the outbox. `about` comes back with its answer, in `delivered`. */
  protected callRun<M extends keyof RunApi>(
    runId: string,
    method: M,
    argument: ArgumentOf<RunApi[M]>,
    about?: string,
  ): void {
    this.#outbox.enqueue(outgoingCall(runAddress(this.scope, runId), method, argument, about));
  }

  /** Forgets all state, the outbox too. */
  protected purge(): null {
    this.#outbox.clear();
    this.head = this.#initial();
    return null;
  }

  /** Runs `make` and stores its changes. `make` may throw a `Refusal` only before it has changed anything. */
  protected transact<T>(make: () => T): T {
    try {
      const result = make();
      this.#outbox.flush();
      this.#save();
      return result;
    } catch (error) {
      if (!(error instanceof Refusal)) this.context.reset(error);
      throw error;
    }
  }

  #save(): void {
    if (this.isEmpty() && this.#outbox.isEmpty) {
      if (this.#isStored) this.records.deleteAll();
      this.#alarm.spent();
      this.head = this.#initial();
      this.#isStored = false;
      return;
    }
    this.records.put("head", { format: ACTOR_FORMAT, head: this.head });
    this.#isStored = true;
    const at = earliest(this.wakeAt(), this.#outbox.wakeAt);
    if (at === undefined || this.#outbox.isEmpty) this.#alarm.set(at);
    else this.#alarm.by(at);
  }
}
