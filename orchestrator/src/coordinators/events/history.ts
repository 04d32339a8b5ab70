import { exceeds, limits, type Packed } from "@stepwell/sdk/values";
import { derive, type PublishedEvent } from "@stepwell/sdk/wire";
import { type Records, type Scan, sortable } from "../../actors/records.ts";
import { valueFields } from "../../contracts/value-fields.ts";

export interface StoredEvent {
  id: string;
  eventType: string;
  position: number;
  at: number;
  started: string[];
  woke: string[];
  wokeCount: number;
  isLarge: boolean;
  /** The event's size, as counted against the quota. */
  bytes?: number;
}

const RUNS_NAMED = 100;

/** The environment's recent events, indexed by position, type and id, and the runs that have received each. */
export class EventHistory {
  readonly #records: Records;

  constructor(records: Records) {
    this.#records = records;
  }

  add(
    event: Pick<StoredEvent, "id" | "eventType" | "position" | "at" | "started" | "bytes">,
    payload: Packed,
  ): StoredEvent {
    const stored = { ...event, woke: [], wokeCount: 0, isLarge: exceeds(payload, limits.listedValueBytes) };
    const at = sortable(event.position);
    this.#records.put(`e:${at}`, stored);
    this.#records.put(`v:${at}`, payload);
    this.#records.put(typePrefix(event.eventType) + at, event.position);
    this.#records.put(`d:${event.id}`, event.position);
    return stored;
  }

  get(position: number | undefined): StoredEvent | undefined {
    return position === undefined ? undefined : this.#records.get(`e:${sortable(position)}`);
  }

  byId(id: string): StoredEvent | undefined {
    return this.get(this.#records.get(`d:${id}`));
  }

  payloadOf(position: number): Packed | undefined {
    return this.#records.get(`v:${sortable(position)}`);
  }

  oldest(): StoredEvent | undefined {
    return this.#records.first<StoredEvent>("e:")?.[1];
  }

  /** The positions of the events past `from`, of one type or of all. */
  *positions(eventType: string | undefined, from: number | undefined, { reverse }: Scan = {}): Generator<number> {
    const scan = { after: from === undefined ? undefined : sortable(Math.max(0, from)), reverse };
    if (eventType === undefined)
      for (const [, event] of this.#records.scan<StoredEvent>("e:", scan)) yield event.position;
    else for (const [, position] of this.#records.scan<number>(typePrefix(eventType), scan)) yield position;
  }

  wasDelivered(position: number, runId: string): boolean {
    return this.#records.get(`g:${sortable(position)}:${runId}`) !== undefined;
  }

  markDelivered(event: StoredEvent, runIds: string[]): void {
    for (const runId of runIds) this.#records.put(`g:${sortable(event.position)}:${runId}`, true);
    event.woke = [...event.woke, ...runIds].slice(0, RUNS_NAMED);
    event.wokeCount += runIds.length;
    this.#records.put(`e:${sortable(event.position)}`, event);
  }

  /** Forgets up to `most` of the runs that received an event, and says how many it forgot. */
  dropDeliveries({ position }: StoredEvent, most: number): number {
    let count = 0;
    for (const [key] of this.#records.scan(`g:${sortable(position)}:`)) {
      if (count === most) break;
      this.#records.delete(key);
      count++;
    }
    return count;
  }

  /** Drop its deliveries first. */
  drop({ id, eventType, position }: StoredEvent): void {
    const at = sortable(position);
    // `Records` frees the parts of a large record only if it has read the record.
    this.payloadOf(position);
    for (const key of [`e:${at}`, `v:${at}`, typePrefix(eventType) + at, `d:${id}`]) this.#records.delete(key);
  }

  view({ id, eventType, at, position, started, woke, wokeCount, isLarge }: StoredEvent): PublishedEvent {
    const payload = isLarge ? { omitted: ["payload"] } : valueFields("listed", { payload: this.payloadOf(position) });
    return { id, eventType, at, ...payload, started: started.slice(0, RUNS_NAMED), woke, wokeCount };
  }
}

function typePrefix(eventType: string): string {
  return `t:${derive(eventType)}:`;
}
