import type { Actor, ActorContext } from "./actors/actor.ts";
import { answerWith } from "./actors/calls.ts";
import { Waiters } from "./actors/waiters.ts";

export interface AnnouncerApi {
  announce(request: { position: number }): null;
  wait(request: { after: number; waitMs: number }): Promise<null>;
}

/**
 * Wakes an environment's live lists when its index has changed. It stores nothing: if it is lost, the calls that it
 * held fail, and their readers look at the index again.
 */
export function announcer(context: ActorContext): Actor {
  const waiters = new Waiters(context.clock);
  let latest = 0;
  const api: AnnouncerApi = {
    announce({ position }) {
      latest = Math.max(latest, position);
      waiters.notify();
      return null;
    },
    async wait({ after, waitMs }) {
      await waiters.until(() => latest > after, waitMs);
      return null;
    },
  };
  return { receive: (method, argument) => answerWith(api, method, argument), alarm(): void {} };
}
