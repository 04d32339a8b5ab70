import type { DurableObjectState } from "@cloudflare/workers-types";
import { actorKinds, type Services } from "@stepwell/orchestrator";
import { ActorObject } from "@stepwell/orchestrator/hosts/durable-object";
import { Refusal } from "@stepwell/sdk/wire";
import { log, respondOrUnavailable } from "../cloudflare/workers-runtime.ts";
import { inlineRunners } from "../inline-runners/index.ts";
import { type ObjectClass, requireNamespace } from "./bindings.ts";
import { Hub, hubOf, INDEX_METHOD, publicUrlOf, sendToHub } from "./hub.ts";
import { launcherOf } from "./launcher.ts";

export interface StandaloneWorker {
  /** Export this class, and bind it as `STEPWELL_ACTORS`. Each run is one object, which also executes its steps. */
  Actor: ObjectClass;
  /** Export this class, and bind it as `STEPWELL_HUB`. It holds the control plane and its database. */
  Hub: ObjectClass;
  /** The HTTP API. The Worker's `STEPWELL_KEY` is its admin key. */
  fetch(request: Request, env: object): Promise<Response>;
}

/**
 * The platform in one Worker, for the workflows that a module exports. It needs no database, bucket or container.
 * @example
 * import * as workflows from "./workflows.ts";
 *
 * const stepwell = createStandalone(workflows);
 * export const { Actor, Hub } = stepwell;
 * export default { fetch: stepwell.fetch };
 */
export function createStandalone(workflows: object): StandaloneWorker {
  const launcher = launcherOf(workflows);
  return {
    Actor: class extends ActorObject {
      constructor(state: DurableObjectState, env: object) {
        const namespace = requireNamespace(env, "STEPWELL_ACTORS");
        const runners = inlineRunners(launcher, { publicUrl: publicUrlOf(env) });
        const services: Services = { log, runners, index: (update) => sendToHub(env, update) };
        super(state, { kinds: actorKinds, namespace, services });
      }
    },
    Hub: class extends Hub {
      constructor(state: DurableObjectState, env: object) {
        super(state, env, workflows);
      }
    },
    fetch: (request, env) =>
      respondOrUnavailable(() => {
        if (request.method === INDEX_METHOD) throw new Refusal("not_found", `No route takes ${INDEX_METHOD}.`);
        return hubOf(env).fetch(request);
      }),
  };
}
