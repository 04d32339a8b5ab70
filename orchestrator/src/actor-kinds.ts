import type { Actor, ActorContext } from "./actors/actor.ts";
import type { Kind } from "./addresses.ts";
import { announcer } from "./announcer.ts";
import { EventRouter } from "./coordinators/events/router.ts";
import { Debounce } from "./coordinators/flow/debounce.ts";
import { Slots } from "./coordinators/flow/slots.ts";
import { Throttle } from "./coordinators/flow/throttle.ts";
import { Scheduler } from "./coordinators/schedules/scheduler.ts";
import { inspector } from "./inspector.ts";
import { runActor } from "./run/run-actor.ts";

/** Every actor of the platform, for a host to run. */
export const actorKinds: Readonly<Record<Kind, (context: ActorContext) => Actor>> = {
  run: runActor,
  slots: (context) => new Slots(context),
  throttle: (context) => new Throttle(context),
  debounce: (context) => new Debounce(context),
  events: (context) => new EventRouter(context),
  schedules: (context) => new Scheduler(context),
  inspector,
  announcer,
};
