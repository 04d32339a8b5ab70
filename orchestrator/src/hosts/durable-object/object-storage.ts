import type { DurableObjectStorage } from "@cloudflare/workers-types";
import type { Range, Storage } from "../../actors/actor.ts";
import { checkLength } from "../host-rules.ts";
import { escapeKey, unescapeKey } from "../keys.ts";

const FORMAT = 1;

/** The actor's own keys start with this, which keeps them apart from the header. */
const PREFIX = "/";
const HEADER = "header";

interface Header {
  format: number;
  /** Stored so that an alarm can find its actor: an object's id does not always carry its name. */
  address: string;
  alarm: number | null;
}

/** The Durable Object's own alarm is never further off than this, so that an actor's alarm may be at any time. */
const LONGEST_ALARM_MS = 365 * 86_400_000;

export function storedAddress(storage: DurableObjectStorage): string | undefined {
  return storage.kv.get<Header>(HEADER)?.address;
}

/** An actor's storage and alarm on a Durable Object. It writes nothing until the actor does. */
export class ObjectStorage implements Storage {
  readonly #storage: DurableObjectStorage;
  readonly #address: string;
  #header: Header | undefined;
  /** When the Durable Object's own alarm fires, if this instance set it. */
  #armedAt: number | undefined;

  constructor(storage: DurableObjectStorage, address: string) {
    this.#storage = storage;
    this.#address = address;
    this.#header = storage.kv.get<Header>(HEADER);
    const format = this.#header?.format ?? FORMAT;
    if (format > FORMAT) {
      throw new Error(
        `The stored run has format ${format}, and this Stepwell reads up to format ${FORMAT}. Upgrade Stepwell.`,
      );
    }
  }

  get alarm(): number | null {
    return this.#header?.alarm ?? null;
  }

  /**
   * Moving the Durable Object's alarm is expensive, so an alarm that is too early is left to fire, and is set again
   * then.
   */
  setAlarm(at: number | null): void {
    if (at !== this.alarm) {
      this.#writeHeader(at);
      if (at === null) this.#disarm();
    }
    if (at === null || (this.#armedAt !== undefined && this.#armedAt <= at)) return;
    const now = Date.now();
    this.#armedAt = Math.min(Math.max(Math.ceil(at), now), now + LONGEST_ALARM_MS);
    void this.#storage.setAlarm(this.#armedAt);
  }

  /** The Durable Object's alarm has fired, and is used up unless it is set again. */
  rang(): void {
    this.#armedAt = undefined;
  }

  get(key: string): string | undefined {
    return this.#header && this.#storage.kv.get<string>(PREFIX + escapeKey(key));
  }

  put(key: string, value: string): void {
    checkLength(key, value);
    if (!this.#header) this.#writeHeader(null);
    this.#storage.kv.put(PREFIX + escapeKey(key), value);
  }

  delete(key: string): void {
    if (this.#header) this.#storage.kv.delete(PREFIX + escapeKey(key));
  }

  list({ start, end, limit, reverse }: Range): Array<[string, string]> {
    if (!this.#header || limit === 0) return [];
    const range = { start: PREFIX + escapeKey(start), end: PREFIX + escapeKey(end), limit, reverse };
    return Array.from(this.#storage.kv.list<string>(range), ([key, value]) => [
      unescapeKey(key.slice(PREFIX.length)),
      value,
    ]);
  }

  /** Deletes key by key, as the object's own `deleteAll` cannot share a transaction with the writes that follow it. */
  deleteAll(): void {
    if (!this.#header) return;
    const { kv } = this.#storage;
    for (const key of Array.from(kv.list(), ([stored]) => stored)) kv.delete(key);
    this.#header = undefined;
    this.#disarm();
    // An empty database is still billed.
    setTimeout(() => {
      if (!this.#header) void this.#storage.deleteAll();
    }, 0);
  }

  #writeHeader(alarm: number | null): void {
    this.#header = { format: FORMAT, address: this.#address, alarm };
    this.#storage.kv.put(HEADER, this.#header);
  }

  #disarm(): void {
    this.#armedAt = undefined;
    void this.#storage.deleteAlarm();
  }
}
