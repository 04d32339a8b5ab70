import { type Backoff, backoffMs } from "@stepwell/sdk/wire";
import type { Answer, OutgoingCall } from "../contracts/actor-calls.ts";
import type { ActorContext } from "./actor.ts";
import { sendCall } from "./calls.ts";
import { type Records, sortable } from "./records.ts";

const PREFIX = "o:";
/** How many outgoing calls are kept in memory, and how many are in flight at once. The rest wait in storage. */
const WINDOW = 1_024;
const IN_FLIGHT = 64;
/** If the actor is lost with calls in flight, its alarm sends them again after this long. */
const WATCH_MS = 3_000;
const RETRY_BACKOFF: Backoff = { initialMs: 100, maxDelayMs: 10_000 };

export interface OutboxOptions {
  /** A call was answered. Writes made here commit together with the call's removal from the outbox. */
  delivered(call: OutgoingCall, answer: Answer): void;
  /** `wakeAt` may have changed. */
  changed(): void;
  /** Amends a call just before each send. If it rejects, the call is tried again later. */
  prepare?(call: OutgoingCall): OutgoingCall | Promise<OutgoingCall>;
}

/** The calls for one receiver, which are sent one at a time. */
interface Lane {
  calls: Array<[key: string, call: OutgoingCall]>;
  busy: boolean;
  failures: number;
  retryAt: number;
}

/** Deletes the stored calls that cannot be read, and returns the others. Use it before an `Outbox` is made. */
export function dropDamagedCalls(records: Records): { calls: OutgoingCall[]; hasLostCalls: boolean } {
  const rows = [...records.tryScan<OutgoingCall>(PREFIX)];
  for (const [key, call] of rows) if (!call) records.delete(key);
  const calls = rows.flatMap(([, call]) => call ?? []);
  return { calls, hasLostCalls: calls.length < rows.length };
}

/** An actor's outgoing calls. Each is stored with the state that caused it, and retried in order for each receiver. */
export class Outbox {
  readonly #context: ActorContext;
  readonly #records: Records;
  readonly #options: OutboxOptions;
  readonly #lanes = new Map<string, Lane>();
  #loaded = 0;
  #inFlight = 0;
  #lastLoaded: string | undefined;
  #lastNumber: number;
  /** Storage may hold calls that are not in memory. */
  #overflowing: boolean;
  #closed = false;

  /** `empty` saves a new actor from reading its storage. */
  constructor(context: ActorContext, records: Records, options: OutboxOptions, empty = false) {
    this.#context = context;
    this.#records = records;
    this.#options = options;
    const newest = empty ? undefined : records.first(PREFIX, { reverse: true });
    this.#lastNumber = newest ? Number.parseInt(newest[0].slice(PREFIX.length), 36) : 0;
    this.#overflowing = newest !== undefined;
  }

  get isEmpty(): boolean {
    return this.#loaded === 0 && !this.#overflowing;
  }

  /** When the actor's alarm must next call `flush`. */
  get wakeAt(): number | undefined {
    if (this.isEmpty) return undefined;
    const now = this.#context.clock.now();
    let at = now + WATCH_MS;
    for (const { busy, retryAt } of this.#lanes.values()) if (!busy && retryAt > now) at = Math.min(at, retryAt);
    return at;
  }

  enqueue(call: OutgoingCall): void {
    const key = PREFIX + sortable(++this.#lastNumber);
    this.#records.put(key, call);
    if (this.#overflowing || this.#loaded >= WINDOW) this.#overflowing = true;
    else this.#load(key, call);
  }

  /** Reads every stored call, so that a damaged record throws on load and not in the middle of a change. */
  verify(): void {
    if (this.#overflowing) for (const _ of this.#records.scan(PREFIX));
  }

  /** Sends the calls that are due. */
  flush(): void {
    if (this.#overflowing && this.#loaded < WINDOW / 2) this.#refill();
    const now = this.#context.clock.now();
    for (const [name, lane] of this.#lanes) {
      if (this.#inFlight >= IN_FLIGHT) return;
      if (!lane.busy && lane.retryAt <= now) void this.#send(name, lane);
    }
  }

  /** Forgets every call. The caller frees their storage. */
  clear(): void {
    this.#lanes.clear();
    this.#loaded = 0;
    this.#overflowing = false;
  }

  close(): void {
    this.#closed = true;
  }

  #load(key: string, call: OutgoingCall): void {
    const name = `${call.to.kind}:${call.to.name}`;
    const lane = this.#lanes.get(name) ?? { calls: [], busy: false, failures: 0, retryAt: 0 };
    lane.calls.push([key, call]);
    this.#lanes.set(name, lane);
    this.#lastLoaded = key.slice(PREFIX.length);
    this.#loaded++;
  }

  #refill(): void {
    for (const [key, call] of this.#records.scan<OutgoingCall>(PREFIX, { after: this.#lastLoaded })) {
      if (this.#loaded >= WINDOW) return;
      this.#load(key, call);
    }
    this.#overflowing = false;
  }

  async #send(name: string, lane: Lane): Promise<void> {
    const [first] = lane.calls;
    if (!first) return;
    const [key, call] = first;
    const prepared = this.#options.prepare?.(call) ?? call;
    const deliver = ({ to, method, argument }: OutgoingCall): Promise<Answer> =>
      sendCall(this.#context.call, to, method, argument);
    const release = this.#context.hold();
    lane.busy = true;
    this.#inFlight++;
    const answer = await (prepared instanceof Promise ? prepared.then(deliver) : deliver(prepared)).catch(
      () => undefined,
    );
    this.#inFlight--;
    lane.busy = false;
    try {
      if (this.#closed || this.#lanes.get(name) !== lane) return;
      if (!answer || answer.refusal?.code === "unavailable") {
        lane.retryAt = this.#context.clock.now() + backoffMs(RETRY_BACKOFF, ++lane.failures);
      } else {
        lane.calls.shift();
        lane.failures = 0;
        if (lane.calls.length === 0) this.#lanes.delete(name);
        this.#loaded--;
        this.#records.delete(key);
        this.#options.delivered(call, answer);
      }
      this.flush();
      this.#options.changed();
    } catch (error) {
      this.#context.reset(error);
    } finally {
      release();
    }
  }
}
