import type { Packed } from "@stepwell/sdk/values";
import type { WorkflowPolicy } from "@stepwell/sdk/wire";
import type { Address } from "./addresses.ts";

/** A run at a gate. It brings the gate's terms, so the newest trigger's version decides them. */
export interface AdmissionRequest extends Pick<WorkflowPolicy, "concurrency" | "throttle" | "debounce"> {
  runId: string;
  /** Tells the run from a deleted one of the same id that the gate still remembers. Release 0.1.0 sends none. */
  instance?: string;
  priority: number;
  /** On the gate's clock. */
  arrivedAt: number;
  /** A parent waits for it. */
  isChild: boolean;
  /** For a debounce that collects. */
  input?: Packed;
}

export interface QueueStatus {
  until?: number;
  detail?: string;
}

export interface AdmissionRefusal {
  gate: Address;
  code: "rejected" | "superseded" | "deadlock";
  message: string;
  supersededBy?: string;
}

/** A gate lets a run through, or turns it away, by letter. So a repeated `enter` can never leave a place unclaimed. */
export interface FlowApi {
  /** The time on this actor's clock, for a sender that must convert its own times. */
  time(): number;
  /** `null` if the run has nothing to wait for. */
  enter(request: AdmissionRequest): QueueStatus | null;
  /** The run has ended, whether it was waiting or through. */
  leave(request: { runId: string }): null;
}

export interface ConcurrencyApi extends FlowApi {
  /** The runs that hold its slots, or `null` while one is free. */
  holders(): string[] | null;
}

/** What alone could move a run: a slot, or one of its children. `null` if something else might. */
export type Blockers = { gate: string; isChild: boolean; children?: undefined } | { children: string[] } | null;
