import { type Records, sortable } from "../../actors/records.ts";
import type { Entrant } from "./api.ts";

export type Waiter = Pick<Entrant, "runId" | "instance" | "arrivedAt" | "isChild">;

export interface QueueCounts {
  waiting: number;
  /** Breaks ties between runs that arrive in one millisecond. */
  arrivals: number;
}

const HIGHEST_PRIORITY = 1e9;

/** The runs waiting at a gate: higher priority first, then by arrival. No operation depends on how many there are. */
export class Queue {
  readonly #records: Records;
  readonly #counts: () => QueueCounts;

  constructor(records: Records, counts: () => QueueCounts) {
    this.#records = records;
    this.#counts = counts;
  }

  has(runId: string): boolean {
    return this.#records.get(`w:${runId}`) !== undefined;
  }

  add({ runId, instance, priority, arrivedAt, isChild }: Entrant): void {
    const counts = this.#counts();
    const key = `q:${sortable(HIGHEST_PRIORITY - priority)}${sortable(arrivedAt)}${sortable(++counts.arrivals)}`;
    this.#records.put(key, { runId, instance, arrivedAt, isChild });
    this.#records.put(`w:${runId}`, key);
    counts.waiting++;
  }

  remove(runId: string): Waiter | undefined {
    const key = this.#records.get<string>(`w:${runId}`);
    if (key === undefined) return undefined;
    const waiter = this.#records.get<Waiter>(key);
    this.#records.delete(key);
    this.#records.delete(`w:${runId}`);
    this.#counts().waiting--;
    return waiter;
  }

  shift(): Waiter | undefined {
    const first = this.#counts().waiting > 0 ? this.#records.first<Waiter>("q:") : undefined;
    return first && this.remove(first[1].runId);
  }

  *[Symbol.iterator](): Generator<Waiter> {
    for (const [, waiter] of this.#records.scan<Waiter>("q:")) yield waiter;
  }
}
