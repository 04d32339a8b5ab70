import type { Directory, Services } from "@stepwell/orchestrator";
import type { Credentials } from "@stepwell/sdk/api";
import { createAuthenticator } from "./access/authenticator.ts";
import { JobWorker } from "./bulk-jobs/worker.ts";
import { createDependencies } from "./dependencies.ts";
import { createCatalog } from "./deployments/catalog.ts";
import { SseStreams } from "./feeds/sse.ts";
import { createDirectory } from "./fleets/directory.ts";
import { createApi, type Fetch, withCors } from "./http/api.ts";
import { causeOf, refusalOf } from "./http/errors.ts";
import { createMaintenance } from "./maintenance/maintenance.ts";
import { RequestCounters } from "./monitoring/metrics.ts";
import type { ControlPlaneOptions } from "./options.ts";
import { createQuotas } from "./quotas/quotas.ts";
import { allRoutes } from "./routes.ts";
import { engineAnnouncer, localAnnouncer } from "./run-index/announcer.ts";
import { RunIndex } from "./run-index/run-index.ts";
import type { RunDependencies } from "./runs/dependencies.ts";
import { signInLink } from "./sessions/routes.ts";
import { provision } from "./tenants/creation.ts";
import { assertActive, createEnvironmentLookup } from "./tenants/environments.ts";
import { TraceExporter } from "./traces/exporter.ts";
import { exportSettings } from "./traces/settings.ts";
import type { ViewPusher } from "./views/pusher.ts";

export interface ControlPlane {
  /** The whole HTTP API, and the console. */
  fetch: Fetch;
  directory: Directory;
  index: Services["index"];
  /** Does a bounded round of maintenance, and never rejects. The home calls it at start and then every few seconds. */
  maintain(): Promise<void>;
  /**
   * Calls `watcher` after each change made through this instance, for a home that caches the directory's answers. It is
   * given the tenant concerned, or `undefined` if any may be.
   */
  watch(watcher: (tenant: string | undefined) => void): void;
  /** For `stepwell dev`: creates the tenant unless it exists, and returns the same credentials on every start. */
  provision(tenant: string): Promise<Credentials>;
  /** For `dev`: a URL that signs in to the console with this key. */
  signInLink(key: string): string;
  /** Ends open streams and sockets, stops bulk jobs, and flushes pending index updates and traces. */
  close(): Promise<void>;
}

/**
 * Index writes, maintenance and bulk jobs keep timers and promises between calls. A home whose requests may not share
 * those, such as Cloudflare, gives that work to a separate instance.
 */
export function createControlPlane(options: ControlPlaneOptions): ControlPlane {
  const shared = createDependencies(options);
  const { db, engine, log } = shared;
  const environmentOf = createEnvironmentLookup(shared);
  const authenticator = createAuthenticator(shared, environmentOf);
  const deps: RunDependencies = {
    ...shared,
    ...createQuotas(shared, environmentOf),
    authenticator,
    catalog: createCatalog(shared, environmentOf),
    requireActive: async (scope) => void assertActive(scope, await environmentOf(scope)),
  };
  const traceSettings = exportSettings(options.env ?? {}, log);
  const traces = traceSettings && new TraceExporter(deps, traceSettings);
  const index = new RunIndex(db, {
    announcer: options.distributed ? engineAnnouncer(engine) : localAnnouncer(),
    turns: shared.turns,
    remote: options.distributed,
    onWritten: (updates) => traces?.observe(updates),
  });
  const streams = new SseStreams((error) => {
    if (!refusalOf(error)) log("error", "A stream failed.", { error: causeOf(error) });
  });
  const jobs = new JobWorker(deps);
  const pushers = new Set<ViewPusher>();
  const counters = new RequestCounters();
  const routes = allRoutes(deps, { index, streams, jobs, pushers, counters });
  const api = createApi({
    routes,
    authenticator,
    turns: shared.turns,
    log,
    observe: (route, status, ms) => counters.request(route, status, ms),
  });
  return {
    fetch: withCors(api.fetch),
    directory: createDirectory(deps),
    index: (update) => index.write(update),
    maintain: createMaintenance(deps, index, jobs),
    watch: (watcher) => void deps.caches.watch(watcher),
    provision: (tenant) => provision(deps, tenant),
    signInLink: (key) => signInLink(deps, key),
    async close() {
      for (const pusher of pushers) pusher.closed();
      streams.closeAll();
      jobs.close();
      await index.flush();
      await traces?.close();
    },
  };
}
