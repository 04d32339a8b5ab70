import { byteLength, limits, type Packed, pack, unpack } from "@stepwell/sdk/values";
import { messageOf } from "@stepwell/sdk/wire";
import type { ActorContext } from "../../actors/actor.ts";
import { earliest } from "../../actors/alarm.ts";
import { sortable } from "../../actors/records.ts";
import type { Address } from "../../contracts/actor-addresses.ts";
import type { AdmissionRefusal, AdmissionRequest, FlowApi, QueueStatus } from "../../contracts/flow.ts";
import { Coordinator } from "../coordinator.ts";

interface Batch {
  /** The newest run, which is the one that starts. */
  runId: string;
  arrivedAt: number;
  openedAt: number;
  dueAt: number;
  collect: boolean;
  size: number;
  bytes: number;
}

interface Remembered extends Pick<AdmissionRequest, "runId" | "instance"> {
  at: number;
}

interface Head {
  batch?: Batch;
  /** When the oldest remembered run can be forgotten. */
  forgetAt?: number;
}

/** A run repeats `enter` if the answer was lost. It is remembered for this long, so that it joins no second batch. */
const REMEMBER_MS = 10 * 60_000;
const FORGOTTEN_AT_ONCE = 500;

/** The coordinator of one debounce key. Each trigger's run supersedes the previous run until the triggers stop. */
export class Debounce extends Coordinator<Head> {
  readonly #address: Address<"debounce"> = { kind: "debounce", name: this.context.name };

  protected readonly api: FlowApi = {
    enter: (request) => this.transact(() => this.#enter(request)),
    // Cancelling the run that stands for a batch cancels the batch.
    leave: ({ runId }) => this.transact(() => void (this.head.batch?.runId === runId && this.#takeBatch())) ?? null,
    time: () => this.now,
  };

  constructor(context: ActorContext) {
    super(context, () => ({}));
  }

  protected tick(): void {
    if (this.head.batch && this.head.batch.dueAt <= this.now) this.#fire(this.head.batch);
    if (this.head.forgetAt === undefined || this.head.forgetAt > this.now) return;
    this.head.forgetAt = undefined;
    let forgotten = 0;
    for (const [key, { runId, instance = runId, at }] of this.records.scan<Remembered>("f:")) {
      if (at + REMEMBER_MS > this.now || runId === this.head.batch?.runId) {
        this.head.forgetAt = this.now + REMEMBER_MS;
        return;
      }
      if (++forgotten > FORGOTTEN_AT_ONCE) {
        this.head.forgetAt = this.now + 1;
        return;
      }
      this.records.delete(key);
      this.records.delete(`m:${instance}`);
    }
  }

  protected wakeAt(): number | undefined {
    return earliest(this.head.batch?.dueAt, this.head.forgetAt);
  }

  protected isEmpty(): boolean {
    return !this.head.batch && this.head.forgetAt === undefined;
  }

  #enter({ runId, instance = runId, arrivedAt, debounce, input }: AdmissionRequest): QueueStatus | null {
    if (debounce && !this.records.get(`m:${instance}`)) {
      this.records.put(`m:${instance}`, true);
      this.records.put(`f:${sortable(this.now)}${instance}`, { runId, instance, at: this.now });
      this.head.forgetAt ??= this.now + REMEMBER_MS;

      // A list costs some bytes more than its items, as their meta gets longer paths.
      const bytes = input === undefined ? 0 : byteLength(input) * (input.includes("\n") ? 2 : 1) + 64;
      const open = this.head.batch;
      const isFull = open?.collect && (open.size >= limits.batch || open.bytes + bytes > limits.valueBytes);
      if (open && (isFull || open.dueAt <= this.now || open.collect !== debounce.collect)) this.#fire(open);

      const batch = this.head.batch ?? {
        runId,
        arrivedAt,
        openedAt: this.now,
        dueAt: 0,
        collect: debounce.collect,
        size: 0,
        bytes: 0,
      };
      batch.dueAt = Math.min(
        this.now + debounce.periodMs,
        batch.openedAt + (debounce.maxWaitMs ?? Number.POSITIVE_INFINITY),
      );
      batch.bytes += bytes;
      if (input !== undefined) this.records.put(`i:${sortable(arrivedAt)}${sortable(batch.size)}`, input);
      if (batch.size++ > 0) this.#supersede(batch, runId, arrivedAt);
      this.head.batch = batch;
    }
    return this.head.batch?.runId === runId ? { until: this.head.batch.dueAt } : null;
  }

  /** Refuses the older of two runs. Runs may arrive out of order, so that can be the run that has just entered. */
  #supersede(batch: Batch, runId: string, arrivedAt: number): void {
    const loser = arrivedAt < batch.arrivedAt ? runId : batch.runId;
    if (loser !== runId) Object.assign(batch, { runId, arrivedAt });
    const message = `The newer run "${batch.runId}" came within the debounce period${batch.collect ? ", and has this run's input" : ""}.`;
    const refusal: AdmissionRefusal = { gate: this.#address, code: "superseded", message, supersededBy: batch.runId };
    this.callRun(loser, "turnAway", refusal);
  }

  #fire({ runId, collect }: Batch): void {
    const inputs = this.#takeBatch();
    try {
      const input = collect ? pack(inputs.map(unpack), "The list of collected inputs") : undefined;
      this.callRun(runId, "admit", { gate: this.#address, input });
    } catch (error) {
      this.callRun(runId, "turnAway", { gate: this.#address, code: "rejected", message: messageOf(error) });
    }
  }

  #takeBatch(): Packed[] {
    this.head.batch = undefined;
    return Array.from(this.records.scan<Packed>("i:"), ([key, input]) => {
      this.records.delete(key);
      return input;
    });
  }
}
