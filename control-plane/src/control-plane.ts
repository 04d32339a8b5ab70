import type { Directory, Services } from "@stepwell/orchestrator";
import type { Credentials } from "@stepwell/sdk/api";
import { createGate } from "./access/gate.ts";
import { auditRoutes } from "./audit/routes.ts";
import { createBase } from "./base.ts";
import { createCatalog } from "./deployments/catalog.ts";
import { rotationRoutes } from "./deployments/rotation-routes.ts";
import { deploymentRoutes } from "./deployments/routes.ts";
import { createDirectory, runnerRoutes } from "./fleets/directory.ts";
import { fleetRoutes } from "./fleets/routes.ts";
import { createApi } from "./http/api.ts";
import { type Fetch, withCors } from "./http/cors.ts";
import type { Route } from "./http/route.ts";
import { keyRoutes } from "./keys/routes.ts";
import { consoleRoutes } from "./operations/console-routes.ts";
import { createMaintenance } from "./operations/maintenance.ts";
import { Counters } from "./operations/metrics.ts";
import { operationRoutes } from "./operations/routes.ts";
import type { ControlPlaneOptions } from "./options.ts";
import { createQuotas } from "./quotas/quotas.ts";
import { createRunService } from "./run-service.ts";
import { sessionRoutes, signInLink } from "./sessions/routes.ts";
import { provision } from "./tenants/creation.ts";
import { environmentRoutes } from "./tenants/environment-routes.ts";
import { active, createEnvironmentLookup } from "./tenants/environments.ts";
import { tenantRoutes } from "./tenants/tenant-routes.ts";
import { tokenRoutes } from "./tokens/routes.ts";
import { variableRoutes } from "./variables/routes.ts";
import { createViews } from "./views/routes.ts";

export interface ControlPlane {
  /** The whole HTTP API, and the console. */
  fetch: Fetch;
  directory: Directory;
  index: Services["index"];
  /** A bounded round of the periodic work, owed at start and then every few seconds. It never rejects. */
  maintain(): Promise<void>;
  /** Calls `watcher` after each change made through this instance, for a home that keeps the directory's answers. */
  watch(watcher: () => void): void;
  /** For `dev`: makes the tenant unless it is there, and gives the same credentials on every start. */
  provision(tenant: string): Promise<Credentials>;
  /** For `dev`: a URL that signs in to the console with this key. */
  signInLink(key: string): string;
  /** Ends open streams, and writes what the index still owes. */
  close(): Promise<void>;
}

export function createControlPlane(options: ControlPlaneOptions): ControlPlane {
  const base = createBase(options);
  const { log } = base;
  const environmentOf = createEnvironmentLookup(base);
  const gate = createGate(base, environmentOf);
  const catalog = createCatalog(base, environmentOf);
  const quotas = createQuotas(base, environmentOf);
  const runs = createRunService({
    ...base,
    catalog,
    gate,
    admit: quotas.admit,
    requireActive: async (scope) => void active(scope, await environmentOf(scope)),
  });
  const views = createViews(base, catalog, runs.index);
  const counters = new Counters();
  const routes: Route[] = [
    ...runs.routes,
    ...views.routes,
    ...deploymentRoutes(base, catalog, quotas),
    ...rotationRoutes(base),
    ...variableRoutes(base),
    ...keyRoutes(base),
    ...tokenRoutes(base),
    ...sessionRoutes(base, gate.holderOf),
    ...tenantRoutes(base),
    ...environmentRoutes(base),
    ...fleetRoutes(base),
    ...runnerRoutes(base),
    ...auditRoutes(base),
    ...operationRoutes(base, counters, () => routes),
    ...consoleRoutes(base),
  ];
  const api = createApi({ routes, gate, log, observe: (route, status, ms) => counters.request(route, status, ms) });
  return {
    fetch: withCors(api.fetch),
    directory: createDirectory(base),
    index: (update) => runs.index.write(update),
    maintain: createMaintenance(base, runs),
    watch: (watcher) => void base.caches.watch(watcher),
    provision: (tenant) => provision(base, tenant),
    signInLink: (key) => signInLink(base, key),
    close() {
      views.close();
      return runs.close();
    },
  };
}
