import type { JournalEntry } from "@stepwell/sdk/wire";
import type { ActorContext } from "../../actors/actor.ts";
import type { Log } from "../../actors/log.ts";
import type { RunEvent } from "../decisions/decide.ts";
import type { RunState } from "../state.ts";

/** A run, as those who do its I/O see it. They read its state, and change it only by telling it what happened. */
export interface RunAccess {
  readonly context: ActorContext;
  readonly state: RunState;
  readonly journal: Log<JournalEntry>;
  /** Never throws, and does nothing once the actor is gone. */
  tell(event: RunEvent): void;
  /** Runs `read`, and fails the run if its storage is damaged. */
  reading<T>(read: () => T): T | undefined;
}

export function reasonOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).slice(0, 1024);
}
