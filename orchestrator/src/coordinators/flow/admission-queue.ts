import { type Records, sortable } from "../../actors/records.ts";
import type { AdmissionRequest } from "../../contracts/flow.ts";

export type QueuedRun = Pick<AdmissionRequest, "runId" | "instance" | "arrivedAt" | "isChild">;

export interface QueueCounts {
  waiting: number;
  /** Breaks ties between runs that arrive in one millisecond. */
  arrivals: number;
}

const HIGHEST_PRIORITY = 1e9;

/** The runs queued at a coordinator: higher priority first, then by arrival. No operation scans the whole queue. */
export class AdmissionQueue {
  readonly #records: Records;
  readonly #counts: () => QueueCounts;

  constructor(records: Records, counts: () => QueueCounts) {
    this.#records = records;
    this.#counts = counts;
  }

  has(runId: string): boolean {
    return this.#records.get(`w:${runId}`) !== undefined;
  }

  add({ runId, instance, priority, arrivedAt, isChild }: AdmissionRequest): void {
    const counts = this.#counts();
    const key = `q:${sortable(HIGHEST_PRIORITY - priority)}${sortable(arrivedAt)}${sortable(++counts.arrivals)}`;
    this.#records.put(key, { runId, instance, arrivedAt, isChild });
    this.#records.put(`w:${runId}`, key);
    counts.waiting++;
  }

  remove(runId: string): QueuedRun | undefined {
    const key = this.#records.get<string>(`w:${runId}`);
    if (key === undefined) return undefined;
    const queued = this.#records.get<QueuedRun>(key);
    this.#records.delete(key);
    this.#records.delete(`w:${runId}`);
    this.#counts().waiting--;
    return queued;
  }

  shift(): QueuedRun | undefined {
    const first = this.#counts().waiting > 0 ? this.#records.first<QueuedRun>("q:") : undefined;
    return first && this.remove(first[1].runId);
  }

  *[Symbol.iterator](): Generator<QueuedRun> {
    for (const [, queued] of this.#records.scan<QueuedRun>("q:")) yield queued;
  }
}
