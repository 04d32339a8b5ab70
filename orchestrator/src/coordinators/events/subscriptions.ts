import { derive } from "@stepwell/sdk/wire";
import { type Records, sortable } from "../../actors/records.ts";
import type { Subscription } from "../../contracts/events.ts";
import { canonicalJson, valueAt } from "../../contracts/match.ts";

export type Subscriber = Pick<Subscription, "runId" | "key"> & { order: number };

const READ_AT_ONCE = 500;

/** A set of paths that waits for one event type match on, and how many waits use it. */
interface Shape {
  paths: string[];
  count: number;
}

/**
 * The open waits, filed by event type, by the paths they match on, and by the values they require there. An event is
 * looked up once for each shape, so its cost depends on the waits that it wakes and not on those that it does not.
 */
export class Subscriptions {
  readonly #records: Records;

  constructor(records: Records) {
    this.#records = records;
  }

  add({ runId, key, eventType, match = {} }: Subscription, order: number): void {
    const paths = Object.keys(match).sort();
    const shapeKey = `p:${derive(eventType)}${derive(...paths)}`;
    const shape = this.#records.get<Shape>(shapeKey) ?? { paths, count: 0 };
    const entryKey = bucketOf(shapeKey, paths, (path) => match[path]) + sortable(order);
    this.#records.put(shapeKey, { paths, count: shape.count + 1 });
    this.#records.put(entryKey, { runId, key, order });
    this.#records.put(`u:${derive(runId, key)}`, { shapeKey, entryKey });
  }

  /** True if the wait had a subscription. */
  remove({ runId, key }: Pick<Subscription, "runId" | "key">): boolean {
    const ownKey = `u:${derive(runId, key)}`;
    const filed = this.#records.get<{ shapeKey: string; entryKey: string }>(ownKey);
    if (!filed) return false;
    const shape = this.#records.get<Shape>(filed.shapeKey);
    if (shape && shape.count > 1) this.#records.put(filed.shapeKey, { ...shape, count: shape.count - 1 });
    else this.#records.delete(filed.shapeKey);
    this.#records.delete(filed.entryKey);
    this.#records.delete(ownKey);
    return true;
  }

  /** For each run with a wait that the event fits, its oldest such wait. Yields where the search may pause. */
  *matching(eventType: string, json: () => unknown): Generator<void, Subscriber[]> {
    const byRun = new Map<string, Subscriber>();
    let read = 0;
    for (const [shapeKey, { paths }] of this.#records.scan<Shape>(`p:${derive(eventType)}`)) {
      if (++read % READ_AT_ONCE === 0) yield;
      const bucket = bucketOf(shapeKey, paths, (path) => valueAt(json(), path));
      for (const [, subscriber] of this.#records.scan<Subscriber>(bucket)) {
        if (++read % READ_AT_ONCE === 0) yield;
        if (subscriber.order < (byRun.get(subscriber.runId)?.order ?? Number.POSITIVE_INFINITY))
          byRun.set(subscriber.runId, subscriber);
      }
    }
    return [...byRun.values()];
  }
}

function bucketOf(shapeKey: string, paths: string[], valueOfPath: (path: string) => unknown): string {
  return `b:${derive(shapeKey, ...paths.map(valueOfPath).map(canonicalJson))}:`;
}
