import type { ActorContext } from "../../actors/actor.ts";
import type { Address } from "../../contracts/actor-addresses.ts";
import type { Answer, OutgoingCall } from "../../contracts/actor-calls.ts";
import type { AdmissionRefusal, AdmissionRequest, ConcurrencyApi, QueueStatus } from "../../contracts/flow.ts";
import { Coordinator } from "../coordinator.ts";
import { AdmissionQueue, type QueueCounts, type QueuedRun } from "./admission-queue.ts";
import { findDeadlock } from "./deadlock.ts";

interface Head extends QueueCounts {
  limit: number;
  held: number;
  /** Only a child that its parent waits for can be part of a deadlock, so the probe runs only while there are any. */
  childrenWaiting: number;
  probe?: { at: number; everyMs: number };
}

interface Holder extends QueuedRun {
  /** The run was told to stop for a newer run, and keeps its slot until it has ended. */
  superseded?: boolean;
}

/** How many runs are admitted in one turn. A limit that is raised can free many more slots. */
const BATCH = 100;

const PROBE = { firstMs: 1_000, longestMs: 60_000 };

/** The coordinator of one concurrency key. A run holds a slot from the `admit` call until it calls `leave`. */
export class ConcurrencyLimiter extends Coordinator<Head> {
  readonly #queue = new AdmissionQueue(this.records, () => this.head);
  readonly #address: Address<"slots"> = { kind: "slots", name: this.context.name };

  protected readonly api: ConcurrencyApi = {
    enter: (request) => this.transact(() => this.#enter(request)),
    leave: ({ runId }) => this.transact(() => this.#leave(runId)),
    time: () => this.now,
    holders: () => (this.head.held < this.head.limit ? null : this.#holders().map(({ runId }) => runId)),
  };

  constructor(context: ActorContext) {
    super(context, () => ({ limit: 1, held: 0, waiting: 0, arrivals: 0, childrenWaiting: 0 }));
  }

  override async alarm(): Promise<void> {
    const isDue = this.head.probe !== undefined && this.head.probe.at <= this.now;
    super.alarm();
    const deadlock = isDue && (await findDeadlock(this.context.call, this.scope, this.context.name));
    if (!deadlock) return;
    const message =
      "The run waits for a concurrency slot that can never come free: every run that holds one waits for a child " +
      "that is queued too. Raise the limit, give the child another key, or detach it.";
    const refusal: AdmissionRefusal = { gate: { kind: "slots", name: deadlock.limiter }, code: "deadlock", message };
    this.transact(() => this.callRun(deadlock.runId, "turnAway", refusal));
  }

  protected tick(): void {
    if (this.#hasRunsToAdmit) this.#grant();
    const { probe } = this.head;
    if (!probe || probe.at > this.now) return;
    probe.everyMs = Math.min(PROBE.longestMs, 2 * probe.everyMs);
    probe.at = this.now + probe.everyMs;
  }

  protected wakeAt(): number | undefined {
    return this.#hasRunsToAdmit ? this.now + 1 : this.head.probe?.at;
  }

  get #hasRunsToAdmit(): boolean {
    return this.head.waiting > 0 && this.head.held < this.head.limit;
  }

  protected isEmpty(): boolean {
    return this.head.held === 0 && this.head.waiting === 0;
  }

  /** A run that has ended, or never existed, has no use for its slot. */
  protected override delivered({ method, about }: OutgoingCall, answer: Answer): void {
    if (method === "admit" && about !== undefined && answer.value !== true) this.#leave(about);
  }

  #enter(request: AdmissionRequest): QueueStatus | null {
    const { runId, concurrency = { limit: 1, strategy: "queue" } } = request;
    if (this.records.get(`h:${runId}`)) return null;
    if (!this.#queue.has(runId)) {
      this.head.limit = concurrency.limit;
      if (concurrency.strategy === "reject" && this.head.held + this.head.waiting >= concurrency.limit) {
        const message = `The workflow's concurrency limit of ${concurrency.limit} is reached, and its strategy is "reject". Trigger it again later.`;
        this.#turnAway(runId, { code: "rejected", message });
        return null;
      }
      this.#queue.add(request);
      if (request.isChild) this.head.childrenWaiting++;
      if (concurrency.strategy === "cancel-oldest") this.#supersedeOldest();
      this.#grant();
    }
    if (!this.#queue.has(runId)) return null;
    const holder = this.records.first<Holder>("h:")?.[1].runId;
    return {
      detail: `The limit is ${this.head.limit}. When it queued, the run "${holder}" held one and ${this.head.waiting - 1} others waited.`,
    };
  }

  #leave(runId: string): null {
    this.#dequeued(this.#queue.remove(runId));
    if (this.records.get(`h:${runId}`)) {
      this.records.delete(`h:${runId}`);
      this.head.held--;
    }
    this.#grant();
    return null;
  }

  #grant(): void {
    for (let granted = 0; granted < BATCH && this.head.held < this.head.limit; granted++) {
      const next = this.#dequeued(this.#queue.shift());
      if (!next) break;
      this.records.put(`h:${next.runId}`, next);
      this.head.held++;
      this.callRun(next.runId, "admit", { gate: this.#address }, next.runId);
    }
    const soon = {
      at: Math.min(this.now + PROBE.firstMs, this.head.probe?.at ?? Number.POSITIVE_INFINITY),
      everyMs: PROBE.firstMs,
    };
    this.head.probe = this.head.childrenWaiting > 0 ? soon : undefined;
  }

  #dequeued(queued: QueuedRun | undefined): QueuedRun | undefined {
    if (queued?.isChild) this.head.childrenWaiting--;
    return queued;
  }

  /** Cancels all but the newest runs, of which as many stay as there are slots. */
  #supersedeOldest(): void {
    const holders = this.#holders().filter(({ superseded }) => !superseded);
    const byAge = [...holders, ...this.#queue].sort((a, b) => a.arrivedAt - b.arrivedAt);
    const supersededBy = byAge.at(-1)?.runId;
    for (const run of byAge.slice(0, -this.head.limit)) {
      if (!this.#dequeued(this.#queue.remove(run.runId)))
        this.records.put(`h:${run.runId}`, { ...run, superseded: true });
      const message = `The newer run "${supersededBy}" took its concurrency slot.`;
      this.#turnAway(run.runId, { code: "superseded", message, supersededBy });
    }
  }

  #holders(): Holder[] {
    return Array.from(this.records.scan<Holder>("h:"), ([, holder]) => holder);
  }

  #turnAway(runId: string, refusal: Omit<AdmissionRefusal, "gate">): void {
    this.callRun(runId, "turnAway", { ...refusal, gate: this.#address });
  }
}
