import type { Packed } from "@stepwell/sdk/values";
import type { WorkflowPolicy } from "@stepwell/sdk/wire";
import type { Address } from "./actor-addresses.ts";

/** A run's request to pass a flow-control coordinator. It carries the policy, so the newest trigger's applies. */
export interface AdmissionRequest extends Pick<WorkflowPolicy, "concurrency" | "throttle" | "debounce"> {
  runId: string;
  /** Distinguishes the run from a remembered, deleted run of the same id. Release 0.1.0 sends none. */
  instance?: string;
  priority: number;
  /** On the coordinator's clock. */
  arrivedAt: number;
  /** A parent run waits for this run. */
  isChild: boolean;
  /** The run's input, for a debounce that collects. */
  input?: Packed;
}

/** When a queued run expects to be admitted, and why it waits. */
export interface QueueStatus {
  until?: number;
  detail?: string;
}

export interface AdmissionRefusal {
  /** The coordinator that refuses the run. The field keeps its stored spelling. */
  gate: Address;
  code: "rejected" | "superseded" | "deadlock";
  message: string;
  supersededBy?: string;
}

/**
 * A concurrency, throttle or debounce coordinator. It admits or refuses a run by an outgoing call and not in its
 * answer, so a lost answer to `enter` cannot leak a place.
 */
export interface FlowApi {
  /** The time on this actor's clock, for a sender that must convert its own times. */
  time(): number;
  /** `null` if the run has nothing to wait for. */
  enter(request: AdmissionRequest): QueueStatus | null;
  /** The run has ended, whether it was queued or admitted. */
  leave(request: { runId: string }): null;
}

export interface ConcurrencyApi extends FlowApi {
  /** The runs that hold the concurrency slots, or `null` while a slot is free. */
  holders(): string[] | null;
}

/**
 * What a run is blocked on, for deadlock detection: the concurrency coordinator named `gate`, or its children. `null`
 * if something else could move the run.
 */
export type Blockers = { gate: string; isChild: boolean; children?: undefined } | { children: string[] } | null;
