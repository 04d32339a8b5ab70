import type { AnnouncerApi } from "./announcer.ts";
import type { EventsApi } from "./coordinators/events/api.ts";
import type { GateApi, SlotsApi } from "./coordinators/flow/api.ts";
import type { SchedulesApi } from "./coordinators/schedules/api.ts";
import type { InspectorApi } from "./inspector.ts";
import type { RunApi } from "./run/api.ts";

/**
 * The methods of each kind of actor. Letters are stored, and old and new code overlap in a rollout, so a method and
 * its argument may be added to but never renamed.
 */
export interface Apis {
  run: RunApi;
  slots: SlotsApi;
  throttle: GateApi;
  debounce: GateApi;
  events: EventsApi;
  schedules: SchedulesApi;
  inspector: InspectorApi;
  announcer: AnnouncerApi;
}

export type ArgumentOf<Method> = Method extends (argument: infer Argument) => unknown ? Argument : never;
export type ResultOf<Method> = Method extends (argument: never) => infer Result ? Awaited<Result> : never;

/** An actor that is sent times, which the sender must first put on this one's clock. */
export interface TimeApi {
  time(request: Nothing): number;
}

/** The argument of a method that needs none. */
export type Nothing = Record<string, never>;
