import type { DurableObjectNamespace, DurableObjectState } from "@cloudflare/workers-types";
import { messageOf } from "@stepwell/sdk/wire";
import type { Actor, ActorContext, ActorKinds, Services } from "../../actors/actor.ts";
import { alarmRetryMs, instantiate } from "../host-rules.ts";
import { parseAddress } from "../keys.ts";
import { systemClock } from "../system-clock.ts";
import { type CallRequest, createCaller, encodeResult } from "./caller.ts";
import { ObjectStorage, storedAddress } from "./object-storage.ts";

export interface ActorObjectOptions {
  kinds: ActorKinds;
  /** The namespace that this class is bound to. */
  namespace: DurableObjectNamespace;
  /** Services for this object alone, as a socket cannot be shared between objects. */
  services: Services;
  /** All objects run on one machine, so they need not measure each other's clocks. */
  sharesClock?: boolean;
}

/** A pending timer keeps an object from being put to sleep. */
const HOLD_TICK_MS = 30_000;

/** One actor of any kind as a Durable Object. A home extends it, to make the options from its bindings. */
export class ActorObject {
  readonly #state: DurableObjectState;
  readonly #options: ActorObjectOptions;
  #storage: ObjectStorage | undefined;
  #actor: Actor | undefined;
  #alarmWasSet = false;
  #alarmFailures = 0;

  constructor(state: DurableObjectState, options: ActorObjectOptions) {
    this.#state = state;
    this.#options = options;
  }

  async fetch(request: { json(): Promise<unknown> }): Promise<Response> {
    const { address, method, argument } = (await request.json()) as CallRequest;
    return new Response(await encodeResult(() => this.#instance(address).receive(method, argument)));
  }

  /** Catches the actor's errors and schedules its own retry, as Cloudflare gives up on an alarm after six retries. */
  async alarm(): Promise<void> {
    const address = storedAddress(this.#state.storage);
    if (address === undefined) return;
    const storage = this.#storageOf(address);
    storage.rang();
    if (storage.alarm === null || storage.alarm > Date.now()) return storage.setAlarm(storage.alarm);
    try {
      const actor = this.#instance(address);
      this.#alarmWasSet = false;
      await actor.alarm();
      if (!this.#alarmWasSet) storage.setAlarm(null);
      this.#alarmFailures = 0;
    } catch (cause) {
      const failures = ++this.#alarmFailures;
      const retryAt = Date.now() + alarmRetryMs(failures);
      const wanted = storage.alarm;
      if (wanted === null || wanted <= Date.now() || wanted > retryAt) storage.setAlarm(retryAt);
      const fields = { actor: address, failures, reason: messageOf(cause) };
      this.#options.services.log("error", "An alarm failed and will be tried again", fields);
    }
  }

  #storageOf(address: string): ObjectStorage {
    this.#storage ??= new ObjectStorage(this.#state.storage, address);
    return this.#storage;
  }

  #instance(address: string): Actor {
    this.#actor ??= instantiate(this.#options.kinds, parseAddress(address).kind, this.#context(address));
    return this.#actor;
  }

  #context(address: string): ActorContext {
    const { namespace, services, sharesClock } = this.#options;
    const storage = this.#storageOf(address);
    return {
      name: parseAddress(address).name,
      storage,
      services,
      clock: { ...systemClock, isShared: sharesClock },
      call: createCaller(namespace),
      setAlarm: (at) => {
        this.#alarmWasSet = true;
        storage.setAlarm(at);
      },
      // The runtime holds back every request and socket frame until the writes before it are durable.
      whenDurable: (send) => send(),
      hold: () => {
        const timer = setInterval(() => {}, HOLD_TICK_MS);
        return () => clearInterval(timer);
      },
      reset: (cause) => {
        services.log("error", "An actor was reset", { actor: address, reason: messageOf(cause) });
        this.#state.abort(messageOf(cause));
      },
    };
  }
}
