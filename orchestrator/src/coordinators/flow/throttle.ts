import type { ActorContext } from "../../actors/actor.ts";
import { sortable } from "../../actors/records.ts";
import type { OutgoingCall } from "../../contracts/actor-calls.ts";
import type { AdmissionRequest, FlowApi, QueueStatus } from "../../contracts/flow.ts";
import { Coordinator } from "../coordinator.ts";
import { AdmissionQueue, type QueueCounts } from "./admission-queue.ts";

interface Head extends QueueCounts {
  limit: number;
  periodMs: number;
  /** The starts inside the period are numbered from `oldest` (inclusive) to `next` (exclusive). */
  oldest: number;
  next: number;
}

interface Start extends Pick<AdmissionRequest, "runId" | "instance"> {
  /** When the run answered the `admit` call. Counting from then, slow calls cannot bunch starts together. */
  at?: number;
}

/** How many starts leave the window, and how many runs are admitted, in one turn. */
const BATCH = 100;

/** The coordinator of one throttle key. It keeps the time of each start, so the limit holds over a sliding window. */
export class Throttle extends Coordinator<Head> {
  readonly #queue = new AdmissionQueue(this.records, () => this.head);

  protected readonly api: FlowApi = {
    enter: (request) => this.transact(() => this.#enter(request)),
    leave: ({ runId }) => this.transact(() => void this.#queue.remove(runId)) ?? null,
    time: () => this.now,
  };

  constructor(context: ActorContext) {
    super(context, () => ({ limit: 1, periodMs: 1, oldest: 0, next: 0, waiting: 0, arrivals: 0 }));
  }

  protected tick(): void {
    const { head } = this;
    for (let freed = 0; freed < BATCH && head.oldest < head.next; freed++) {
      const start = this.#start(head.oldest);
      if (start?.at === undefined || start.at + head.periodMs > this.now) break;
      this.records.delete(`t:${sortable(head.oldest++)}`);
      this.records.delete(`r:${start.instance ?? start.runId}`);
    }
    for (let admitted = 0; admitted < BATCH && head.next - head.oldest < head.limit; admitted++) {
      const next = this.#queue.shift();
      if (!next) return;
      const { runId, instance = runId } = next;
      const key = `t:${sortable(head.next++)}`;
      this.records.put(key, { runId, instance });
      this.records.put(`r:${instance}`, true);
      this.callRun(runId, "admit", { gate: { kind: "throttle", name: this.context.name } }, key);
    }
  }

  /** With an empty queue, the throttle wakes only to free its storage, once the last start has left the window. */
  protected wakeAt(): number | undefined {
    const { waiting, oldest, next, limit, periodMs } = this.head;
    if (waiting > 0 && next - oldest < limit) return this.now + 1;
    const start = this.#start(waiting > 0 ? oldest : next - 1);
    return start?.at === undefined ? undefined : Math.max(start.at + periodMs, this.now + 1);
  }

  protected override delivered({ about = "" }: OutgoingCall): void {
    this.records.put(about, { ...this.records.get<Start>(about), at: this.now });
  }

  protected isEmpty(): boolean {
    return this.head.waiting === 0 && this.head.oldest === this.head.next;
  }

  #enter(request: AdmissionRequest): QueueStatus | null {
    const { runId, instance = runId, throttle } = request;
    if (throttle) Object.assign(this.head, { limit: throttle.limit, periodMs: throttle.periodMs });
    if (!this.#queue.has(runId) && !this.records.get(`r:${instance}`)) this.#queue.add(request);
    this.tick();
    if (!this.#queue.has(runId)) return null;
    const { limit, periodMs, waiting, oldest } = this.head;
    const ahead = waiting - 1;
    const until = (this.#start(oldest + (ahead % limit))?.at ?? this.now) + periodMs * (1 + Math.floor(ahead / limit));
    return {
      until: Math.min(until, 8.64e15),
      detail: `It allows ${limit} in ${periodMs} ms. When it queued, ${ahead} others waited.`,
    };
  }

  #start(number: number): Start | undefined {
    return number >= this.head.oldest && number < this.head.next
      ? this.records.get(`t:${sortable(number)}`)
      : undefined;
  }
}
