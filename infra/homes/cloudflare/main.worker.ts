// The platform on Cloudflare. `infra/wrangler.jsonc` binds what is exported here.
import { waitUntil } from "cloudflare:workers";
import type { DurableObjectState } from "@cloudflare/workers-types";
import type { ControlPlane } from "@stepwell/control-plane";
import { actorKinds, type Services } from "@stepwell/orchestrator";
import { createRunners } from "@stepwell/orchestrator/fleets";
import { ActorObject } from "@stepwell/orchestrator/hosts/durable-object";
import { createWorkerControlPlane } from "./control-plane.ts";
import type { Env } from "./env.ts";
import { fleetHome } from "./fleets.ts";
import { sendToIndexer } from "./indexer.ts";
import { maintainerOf, wakeMaintainer } from "./maintainer.ts";
import { RunnerContainer } from "./runner-container.ts";
import { log, respondOrUnavailable } from "./workers-runtime.ts";

// `@cloudflare/containers` needs this export when a container's object restarts while the container runs, as after each
// deploy.
export { ContainerProxy } from "@cloudflare/containers";
export { Indexer } from "./indexer.ts";
export { Maintainer } from "./maintainer.ts";

// Cloudflare gives each class one instance type.
export class BasicRunner extends RunnerContainer {}
export class Standard1Runner extends RunnerContainer {}
export class Standard2Runner extends RunnerContainer {}
export class Standard3Runner extends RunnerContainer {}
export class Standard4Runner extends RunnerContainer {}

let isolateState: { controlPlane: ControlPlane; services: Services } | undefined;

/** What the requests and the actors of one isolate share: cached values, and no I/O. */
function isolateStateOf(env: Env): NonNullable<typeof isolateState> {
  if (isolateState) return isolateState;
  const controlPlane = createWorkerControlPlane(env, waitUntil);
  const runners = createRunners(controlPlane.directory, fleetHome(env));
  isolateState = { controlPlane, services: { log, runners, index: (update) => sendToIndexer(env, update) } };
  return isolateState;
}

export class Actor extends ActorObject {
  constructor(state: DurableObjectState, env: Env) {
    super(state, { kinds: actorKinds, namespace: env.ACTORS, services: isolateStateOf(env).services });
  }
}

export default {
  fetch: (request: Request, env: Env): Promise<Response> =>
    respondOrUnavailable(() => {
      const { controlPlane } = isolateStateOf(env);
      // A bulk job outlives the request that starts it, so it runs in the maintainer.
      const isJob = new URL(request.url).pathname.startsWith("/api/jobs");
      return (isJob ? maintainerOf(env) : controlPlane).fetch(request);
    }),

  scheduled: (_controller: unknown, env: Env): Promise<void> => wakeMaintainer(env),
};
