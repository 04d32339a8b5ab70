import type { Actor, ActorContext } from "./actors/actor.ts";
import type { Kind } from "./addresses.ts";
import { announcer } from "./announcer.ts";
import { EventRouter } from "./events/router.ts";
import { Debounce } from "./flow/debounce.ts";
import { Slots } from "./flow/slots.ts";
import { Throttle } from "./flow/throttle.ts";
import { inspector } from "./inspector.ts";
import { runActor } from "./run/run-actor.ts";
import { Scheduler } from "./schedules/scheduler.ts";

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
