import type { JournalEntry } from "@stepwell/sdk/wire";
import type { ActorContext } from "../actors/actor.ts";
import type { AppendLog } from "../actors/records.ts";
import type { RunEvent } from "./decisions/run-event.ts";
import type { RunState } from "./state.ts";

/** A run, as its drivers and indexer see it. They read the state, and change it only by applying events. */
export interface RunHandle {
  readonly context: ActorContext;
  readonly state: RunState;
  readonly journal: AppendLog<JournalEntry>;
  /** Applies an event. Logs an error instead of throwing it, and does nothing once the actor is gone. */
  tryApply(event: RunEvent): void;
  /** Runs `read`, and fails the run if its storage is damaged. */
  readOrFail<T>(read: () => T): T | undefined;
}
