import type { Actor, ActorContext } from "../actors/actor.ts";
import { serveCall } from "../actors/calls.ts";
import { LongPolls } from "../actors/long-polls.ts";
import type { AnnouncerApi } from "../contracts/actor-calls.ts";

/**
 * Wakes an environment's live lists when its index has changed. This actor stores nothing: if it is lost, the calls
 * that it held fail, and their readers look at the index again.
 */
export function announcer(context: ActorContext): Actor {
  const longPolls = new LongPolls(context.clock);
  let latest = 0;
  const api: AnnouncerApi = {
    announce({ position }) {
      latest = Math.max(latest, position);
      longPolls.notify();
      return null;
    },
    async wait({ after, waitMs }) {
      await longPolls.until(() => latest > after, waitMs);
      return null;
    },
  };
  return { receive: (method, argument) => serveCall(api, method, argument), alarm(): void {} };
}
