import type { Actor, ActorContext } from "../actors/actor.ts";
import type { ActorKind } from "../contracts/actor-addresses.ts";
import { EventRouter } from "../coordinators/events/router.ts";
import { ConcurrencyLimiter } from "../coordinators/flow/concurrency.ts";
import { Debounce } from "../coordinators/flow/debounce.ts";
import { Throttle } from "../coordinators/flow/throttle.ts";
import { Scheduler } from "../coordinators/schedules/scheduler.ts";
import { runActor } from "../run/run-actor.ts";
import { announcer } from "./announcer.ts";
import { inspector } from "./inspector.ts";

/** Every actor of the platform, for a host to run. */
export const actorKinds: Readonly<Record<ActorKind, (context: ActorContext) => Actor>> = {
  run: runActor,
  slots: (context) => new ConcurrencyLimiter(context),
  throttle: (context) => new Throttle(context),
  debounce: (context) => new Debounce(context),
  events: (context) => new EventRouter(context),
  schedules: (context) => new Scheduler(context),
  inspector,
  announcer,
};
