import type { ScheduleSpec, ScheduleState } from "@stepwell/sdk/wire";
import type { Target } from "./engine.ts";
import type { StartRequest } from "./run.ts";

export interface ScheduleDefinition extends Target {
  spec: ScheduleSpec;
}

export interface SchedulesApi {
  activate(request: { revision: number; schedules: ScheduleDefinition[] }): Promise<null>;
  list(): Promise<ScheduleState[]>;
  pause(request: { id: string; paused: boolean }): ScheduleState;
  /** Returns the new run's request. The outbox also sends it, in case the caller dies. */
  fire(request: { id: string; requestKey: string }): StartRequest;
  ended(request: { key: string; runId: string; outcome: unknown }): null;
  purge(): null;
}
