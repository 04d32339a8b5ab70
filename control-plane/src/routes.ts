import { accessTokenRoutes } from "./access-tokens/routes.ts";
import { auditRoutes } from "./audit/routes.ts";
import { jobRoutes } from "./bulk-jobs/routes.ts";
import type { JobWorker } from "./bulk-jobs/worker.ts";
import { consoleRoutes } from "./console/routes.ts";
import { deploymentRoutes } from "./deployments/routes.ts";
import { signingSecretRoutes } from "./deployments/signing-secret-routes.ts";
import { endpointRoutes } from "./endpoints/routes.ts";
import { eventRoutes } from "./events/routes.ts";
import { feedRoutes } from "./feeds/routes.ts";
import type { SseStreams } from "./feeds/sse.ts";
import { fleetRoutes } from "./fleets/routes.ts";
import { runnerRoutes } from "./fleets/runner-routes.ts";
import type { Route } from "./http/route.ts";
import { keyRoutes } from "./keys/routes.ts";
import type { RequestCounters } from "./monitoring/metrics.ts";
import { monitoringRoutes } from "./monitoring/routes.ts";
import { openApiRoutes } from "./openapi/routes.ts";
import type { RunIndex } from "./run-index/run-index.ts";
import type { RunDependencies } from "./runs/dependencies.ts";
import { lifecycleRoutes } from "./runs/lifecycle-routes.ts";
import { messageRoutes } from "./runs/message-routes.ts";
import { readRoutes } from "./runs/read-routes.ts";
import { replayRoutes } from "./runs/replay-routes.ts";
import { triggerRoutes } from "./runs/trigger-routes.ts";
import { scheduleRoutes } from "./schedules/routes.ts";
import { sessionRoutes } from "./sessions/routes.ts";
import { statsRoutes } from "./stats/routes.ts";
import { environmentRoutes } from "./tenants/environment-routes.ts";
import { tenantRoutes } from "./tenants/tenant-routes.ts";
import { variableRoutes } from "./variables/routes.ts";
import type { ViewPusher } from "./views/pusher.ts";
import { viewRoutes } from "./views/routes.ts";

/** The stateful parts that only some routes use. */
interface Parts {
  index: RunIndex;
  streams: SseStreams;
  jobs: JobWorker;
  pushers: Set<ViewPusher>;
  counters: RequestCounters;
}

/**
 * Every route of the HTTP API. To add one, declare it with `route` in its domain's `routes.ts` or `*-routes.ts`, and
 * put its schemas in `@stepwell/sdk/api`. Authentication, validation and the OpenAPI entry follow from the declaration.
 */
export function allRoutes(deps: RunDependencies, { index, streams, jobs, pushers, counters }: Parts): Route[] {
  const routes: Route[] = [
    ...triggerRoutes(deps),
    // Before `readRoutes`, which would take `subscribe` for a run's id.
    ...feedRoutes(deps, index, streams),
    ...readRoutes(deps, index),
    ...messageRoutes(deps),
    ...lifecycleRoutes(deps),
    ...replayRoutes(deps, index),
    ...statsRoutes(deps, index),
    ...jobRoutes(deps, index, jobs),
    ...eventRoutes(deps),
    ...scheduleRoutes(deps),
    ...endpointRoutes(deps),
    ...viewRoutes(deps, index, pushers),
    ...deploymentRoutes(deps),
    ...signingSecretRoutes(deps),
    ...variableRoutes(deps),
    ...keyRoutes(deps),
    ...accessTokenRoutes(deps),
    ...sessionRoutes(deps),
    ...tenantRoutes(deps),
    ...environmentRoutes(deps),
    ...fleetRoutes(deps),
    ...runnerRoutes(deps),
    ...auditRoutes(deps),
    ...monitoringRoutes(deps, counters),
    ...openApiRoutes(deps, () => routes),
    ...consoleRoutes(deps),
  ];
  return routes;
}
