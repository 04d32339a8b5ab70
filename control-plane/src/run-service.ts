import type { Scope } from "@stepwell/sdk/wire";
import type { Core } from "./core.ts";
import { endpointRoutes } from "./endpoints/routes.ts";
import { EventStreams } from "./feeds/event-streams.ts";
import { feedRoutes } from "./feeds/routes.ts";
import { eventRoutes, scheduleRoutes } from "./flow/routes.ts";
import { causeOf, refusalOf } from "./http/errors.ts";
import type { Route } from "./http/route.ts";
import { jobRoutes } from "./jobs/routes.ts";
import { JobWorker } from "./jobs/worker.ts";
import { engineAnnouncer, localAnnouncer } from "./run-index/announcer.ts";
import { RunIndex } from "./run-index/run-index.ts";
import { lifecycleRoutes } from "./runs/lifecycle.ts";
import { messageRoutes } from "./runs/messages.ts";
import { readRoutes } from "./runs/read.ts";
import { replayRoutes } from "./runs/replays.ts";
import { triggerRoutes } from "./runs/trigger.ts";
import { statsRoutes } from "./stats/routes.ts";
import { TraceExporter } from "./traces/exporter.ts";
import { exportSettings } from "./traces/settings.ts";
import { Upkeep } from "./upkeep/upkeep.ts";

/** What the rest of the control plane needs from the part that serves and indexes runs. */
export interface RunService {
  routes: Route[];
  index: RunIndex;
  /** A bounded round of retention, sweeps and bulk jobs. */
  maintain(): Promise<void>;
  /** Deletes some of an environment's runs, unfinished ones too, and its rows. True once nothing is left. */
  purge(scope: Scope): Promise<boolean>;
  /** Ends open streams and timers, and writes what the index still owes. */
  close(): Promise<void>;
}

/**
 * Everything of the control plane that is about runs. Index writes, upkeep and bulk jobs keep timers and promises
 * between calls, so a home whose requests may not share those gives that work to an instance of its own.
 */
export function createRunService(core: Core): RunService {
  const { distributed = false, env = {} } = core;
  const settings = exportSettings(env, core.log);
  const traces = settings && new TraceExporter(core, settings);
  const index = new RunIndex(core.db, {
    announcer: distributed ? engineAnnouncer(core.engine) : localAnnouncer(),
    onWritten: (updates) => traces?.observe(updates),
  });
  const streams = new EventStreams((error) => {
    if (!refusalOf(error)) core.log("error", "A stream failed.", { error: causeOf(error) });
  });
  const jobs = new JobWorker(core);
  const upkeep = new Upkeep(core, index);
  return {
    routes: [
      ...triggerRoutes(core),
      // Before the routes that would read `subscribe` as a run's id.
      ...feedRoutes(core, index, streams),
      ...readRoutes(core, index),
      ...messageRoutes(core),
      ...lifecycleRoutes(core),
      ...replayRoutes(core, index),
      ...statsRoutes(core, index),
      ...jobRoutes(core, index, jobs),
      ...eventRoutes(core),
      ...scheduleRoutes(core),
      ...endpointRoutes(core),
    ],
    index,
    async maintain() {
      await jobs.resumeAbandoned();
      await upkeep.maintain();
    },
    purge: (scope) => upkeep.purge(scope),
    async close() {
      streams.closeAll();
      jobs.close();
      await index.flush();
      await traces?.close();
    },
  };
}
