import { messageOf } from "@stepwell/sdk/wire";
import type { Actor, ActorContext, ActorKinds, Call, Caller, Clock, Services } from "../../actors/actor.ts";
import { scopeOf } from "../../contracts/actor-addresses.ts";
import { instantiate } from "../host-rules.ts";
import { parseAddress } from "../keys.ts";
import { BufferedStorage } from "./buffered-storage.ts";
import type { Tables } from "./tables.ts";

/** What a loaded actor needs of its host. */
export interface HostInternals {
  kinds: ActorKinds;
  tables: Tables;
  clock: Clock;
  services: Services;
  call: Caller;
  /** Asks for `flush()` in a coming commit, and `committed()` once that is durable. */
  joinNextCommit(actor: LoadedActor): void;
  setIdle(actor: LoadedActor, idle: boolean): void;
  forget(actor: LoadedActor): void;
}

/** An actor in memory, with its output gate. Once it is dropped, nothing that its instance does has any effect. */
export class LoadedActor {
  readonly address: string;
  /** Who pays for the actor's writes. */
  readonly tenant: string;
  readonly storage: BufferedStorage;
  readonly #host: HostInternals;
  #actor: Actor | undefined;
  #dropped: Error | undefined;
  /** Output that waits for the next commit. Absent while the output gate is open. */
  #heldOutput: Array<() => void> | undefined;
  /** Output that waits for the commit that is being synced. */
  #syncingOutput: Array<() => void> | undefined;
  #releasing = false;
  /** For each call, timer and hold that keeps the actor in memory, the function that aborts it. */
  readonly #pins = new Set<(cause: Error) => void>();
  #alarmWasSet = false;

  constructor(host: HostInternals, address: string) {
    this.#host = host;
    this.address = address;
    this.tenant = scopeOf(address.slice(address.indexOf(":") + 1)).tenant;
    this.storage = new BufferedStorage(host.tables, address, () => this.closeOutputGate());
  }

  receive(method: string, argument: unknown): Promise<unknown> {
    return this.#answer(() => this.#instance().receive(method, argument));
  }

  /** Runs the alarm, unless an uncommitted write has moved it. Resolves once the alarm's removal is durable. */
  fireAlarm(): Promise<unknown> {
    return this.#answer(async () => {
      const at = this.storage.alarm;
      if (at === null || at > this.#host.clock.now()) return;
      const actor = this.#instance();
      this.#alarmWasSet = false;
      await actor.alarm();
      if (!this.#alarmWasSet) this.storage.setAlarm(null);
    });
  }

  /** Moves an alarm that failed to `at`, unless the actor has asked for a time between now and then. */
  postponeAlarm(at: number): Promise<unknown> {
    return this.#answer(() => {
      const wanted = this.storage.alarm;
      if (wanted === null || wanted <= this.#host.clock.now() || wanted > at) this.storage.setAlarm(at);
    });
  }

  /** Writes into the open transaction. What the actor writes from now on belongs to a later commit. */
  flush(): void {
    this.storage.flush();
    this.#syncingOutput = this.#heldOutput;
    this.#heldOutput = undefined;
  }

  /**
   * Returns the function that releases the held output. Call this on all actors of a commit before releasing any,
   * because output may make another actor write.
   */
  committed(): () => void {
    const sends = this.#syncingOutput ?? [];
    this.#syncingOutput = undefined;
    this.#releasing = true;
    return () => {
      for (const send of sends) this.#guard(send);
      this.#releasing = false;
      this.#reportIdle();
    };
  }

  drop(cause: Error): void {
    if (this.#dropped) return;
    this.#dropped = cause;
    this.#host.forget(this);
    for (const end of this.#pins) end(cause);
    try {
      this.#actor?.dispose?.();
    } catch (error) {
      this.#host.services.log("error", "An actor failed to stop", { actor: this.address, reason: messageOf(error) });
    }
  }

  #instance(): Actor {
    if (this.#actor) return this.#actor;
    const { kind, name } = parseAddress(this.address);
    try {
      this.#actor = instantiate(this.#host.kinds, kind, this.#context(name));
      return this.#actor;
    } catch (cause) {
      this.#reset(cause);
      throw cause;
    }
  }

  #context(name: string): ActorContext {
    const { clock, services } = this.#host;
    return {
      name,
      services,
      storage: this.storage,
      clock: { isShared: true, now: () => clock.now(), after: (ms, fn) => this.#after(ms, fn) },
      setAlarm: (at) => {
        this.#alarmWasSet = true;
        this.storage.setAlarm(at);
      },
      call: (call) => this.#call(call),
      whenDurable: (send) => this.#whenDurable(send),
      hold: () => this.#pin(() => {}),
      reset: (cause) => this.#reset(cause),
    };
  }

  /** Settles as `work` does, once the writes before that are durable. */
  #answer(work: () => unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const done = this.#pin(reject);
      const settle = (how: (outcome: unknown) => void, outcome: unknown): void =>
        this.#whenDurable(() => {
          done();
          how(outcome);
        });
      new Promise((started) => started(work())).then(
        (result) => settle(resolve, result),
        (cause) => settle(reject, cause),
      );
    });
  }

  #call(call: Call): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const done = this.#pin(reject);
      this.#whenDurable(() => void this.#host.call(call).then(resolve, reject).then(done));
    });
  }

  #after(ms: number, fn: () => void): () => void {
    if (this.#dropped) return () => {};
    const cancel = this.#host.clock.after(ms, () => {
      this.#guard(fn);
      done();
    });
    const done = this.#pin(cancel);
    return () => {
      cancel();
      done();
    };
  }

  #whenDurable(send: () => void): void {
    if (this.#releasing) this.closeOutputGate();
    const held = this.#heldOutput ?? this.#syncingOutput;
    if (held) held.push(send);
    else this.#guard(send);
  }

  /** Holds the actor's output until its next commit is durable. */
  closeOutputGate(): void {
    if (this.#heldOutput || this.#dropped) return;
    this.#heldOutput = [];
    this.#host.joinNextCommit(this);
    this.#reportIdle();
  }

  #pin(end: (cause: Error) => void): () => void {
    if (this.#dropped) end(this.#dropped);
    this.#pins.add(end);
    if (this.#pins.size === 1) this.#reportIdle();
    return () => {
      if (this.#pins.delete(end) && this.#pins.size === 0) this.#reportIdle();
    };
  }

  #reportIdle(): void {
    if (this.#dropped) return;
    this.#host.setIdle(this, this.#pins.size === 0 && !this.#heldOutput && !this.#syncingOutput && !this.#releasing);
  }

  /** A callback that throws takes down its own actor, and no other. */
  #guard(fn: () => void): void {
    if (this.#dropped) return;
    try {
      fn();
    } catch (cause) {
      this.#reset(cause);
    }
  }

  #reset(cause: unknown): void {
    if (this.#dropped) return;
    this.#host.services.log("error", "An actor was reset", { actor: this.address, reason: messageOf(cause) });
    this.drop(new Error(messageOf(cause), { cause }));
  }
}
