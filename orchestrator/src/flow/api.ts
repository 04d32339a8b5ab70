import type { Packed } from "@stepwell/sdk/values";
import type { WorkflowPolicy } from "@stepwell/sdk/wire";
import type { Address } from "../addresses.ts";
import type { Nothing } from "../apis.ts";

/** A run at a gate. It brings the gate's terms, so the newest trigger's version decides them. */
export interface Entrant extends Pick<WorkflowPolicy, "concurrency" | "throttle" | "debounce"> {
  runId: string;
  priority: number;
  arrivedAt: number;
  /** A parent waits for it. */
  isChild: boolean;
  /** For a debounce that collects. */
  input?: Packed;
}

export interface Queued {
  until?: number;
  detail?: string;
}

export interface TurnAway {
  gate: Address;
  code: "rejected" | "superseded" | "deadlock";
  message: string;
  supersededBy?: string;
}

/** A gate lets a run through, or turns it away, by letter. So a repeated `enter` can never leave a place unclaimed. */
export interface GateApi {
  /** `null` if the run has nothing to wait for. */
  enter(entrant: Entrant): Queued | null;
  /** The run has ended, whether it was waiting or through. */
  leave(request: { runId: string }): null;
}

export interface SlotsApi extends GateApi {
  /** The runs that hold its slots, or `null` while one is free. */
  holders(request: Nothing): string[] | null;
}

/** What alone could move a run: a slot, or one of its children. `null` if something else might. */
export type Blockers = { gate: string; isChild: boolean; children?: undefined } | { children: string[] } | null;
