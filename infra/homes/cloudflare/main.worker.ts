// The platform on Cloudflare. `infra/wrangler.jsonc` binds what is exported here.
import { waitUntil } from "cloudflare:workers";
import type { DurableObjectState } from "@cloudflare/workers-types";
import type { ControlPlane } from "@stepwell/control-plane";
import { actorKinds, type Services } from "@stepwell/orchestrator";
import { createRunners } from "@stepwell/orchestrator/fleets";
import { ActorObject } from "@stepwell/orchestrator/hosts/durable-object";
import type { Env } from "./env.ts";
import { fleetHome } from "./fleets.ts";
import { sendToIndexer } from "./indexer.ts";
import { log } from "./log.ts";
import { maintainerOf, wakeMaintainer } from "./maintainer.ts";
import { createPlane } from "./plane.ts";
import { RunnerContainer } from "./runner-container.ts";
import { answerOrUnavailable } from "./unavailable.ts";

// The library looks for this whenever a container's object restarts while its container runs, as after each deploy.
export { ContainerProxy } from "@cloudflare/containers";
export { Indexer } from "./indexer.ts";
export { Maintainer } from "./maintainer.ts";

// Cloudflare gives each class one instance type.
export class BasicRunner extends RunnerContainer {}
export class Standard1Runner extends RunnerContainer {}
export class Standard2Runner extends RunnerContainer {}
export class Standard3Runner extends RunnerContainer {}
export class Standard4Runner extends RunnerContainer {}

let shared: { plane: ControlPlane; services: Services } | undefined;

/** What the requests and the actors of one isolate share: cached values, and no I/O. */
function sharedOf(env: Env): NonNullable<typeof shared> {
  if (shared) return shared;
  const plane = createPlane(env, waitUntil);
  const runners = createRunners(plane.directory, fleetHome(env));
  shared = { plane, services: { log, runners, index: (update) => sendToIndexer(env, update) } };
  return shared;
}

export class Actor extends ActorObject {
  constructor(state: DurableObjectState, env: Env) {
    super(state, { kinds: actorKinds, namespace: env.ACTORS, services: sharedOf(env).services });
  }
}

export default {
  fetch: (request: Request, env: Env): Promise<Response> =>
    answerOrUnavailable(() => {
      const { plane } = sharedOf(env);
      // A bulk job goes on long after the request that began it.
      const isJob = new URL(request.url).pathname.startsWith("/api/jobs");
      return (isJob ? maintainerOf(env) : plane).fetch(request);
    }),

  scheduled: (_controller: unknown, env: Env): Promise<void> => wakeMaintainer(env),
};
