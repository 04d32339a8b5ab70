import { realpathSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import type { Launcher } from "../executor/index.ts";
import { RunnerService } from "../service/index.ts";
import { BundleCache } from "./bundles/bundle-cache.ts";
import { fixedBundle } from "./bundles/bundle-source.ts";
import { AllowedOrigins } from "./bundles/origins.ts";
import type { RunnerConfig } from "./config.ts";
import { listen } from "./listener.ts";
import type { Log } from "./log.ts";
import { isAlone, ProcessPool } from "./processes/process-pool.ts";
import { Reaper } from "./processes/reaper.ts";
import { ExecutionQueue } from "./scheduling/index.ts";
import { chooseWall } from "./walls/choose-wall.ts";
import type { WallKind } from "./walls/wall.ts";

export interface RunnerInfo {
  url: string;
  wall: { kind: WallKind; description: string };
  /** The version of `WORKFLOW_BUNDLE`. */
  version?: string;
}

export interface Supervisor {
  info: RunnerInfo;
  /**
   * Takes nothing new, and resolves once running steps have finished and their results have been collected. Steps that
   * outlast the drain, or `cutShort`, are ended and handed back, so that the server does not take them for a loss.
   */
  drain(cutShort: AbortSignal): Promise<void>;
  /** Kills every tenant process. To the orchestrator it looks like a lost runner, which costs no attempt. */
  close(): void;
}

const DRAINING = "The runner is shutting down.";
const DRAIN_CHECK_MS = 50;
/** How long finished work waits for a server that may itself have gone. */
const COLLECTION_MS = 30_000;
/** How long the server has to hear of the work that is handed back. */
const HAND_BACK_MS = 1_500;

/** Starts a runner. It holds the fleet's secret, and never imports a bundle. */
export async function startSupervisor(config: RunnerConfig, tenantEntry: string, log: Log): Promise<Supervisor> {
  const { STEPWELL_RUNNER_SECRET: secret, VOYANT_STEP_SECRET: voyantSecret } = config;
  const fixed = config.WORKFLOW_BUNDLE ? await fixedBundle(config.WORKFLOW_BUNDLE) : undefined;
  const origins = new AllowedOrigins(config.STEPWELL_BUNDLE_ORIGINS);
  const { wall, folder } = chooseWall({
    isolation: config.STEPWELL_ISOLATION,
    parentFolder: config.STEPWELL_RUNNER_DIR,
    salt: secret ?? voyantSecret ?? "",
  });
  const reaper = new Reaper(folder);
  const maxBytes = config.STEPWELL_BUNDLE_CACHE_MB * 1024 * 1024;
  const pool = new ProcessPool({
    tenantEntry: realpathSync(tenantEntry),
    runnerFolder: folder,
    wall,
    reaper,
    bundles: fixed ?? new BundleCache({ folder: join(folder, "bundles"), origins, maxBytes, log }),
    maxProcesses: config.STEPWELL_RUNNER_PROCESSES,
    memoryMb: config.STEPWELL_TENANT_MEMORY_MB,
    idleMs: config.STEPWELL_TENANT_IDLE_MS,
    graceMs: config.STEPWELL_ABORT_GRACE_MS,
    bodyMs: config.STEPWELL_BODY_BLOCK_MS,
    log,
  });
  const { launcher, executing, isolated } = createQueues(pool.launch, config);
  let draining = false;
  const service = new RunnerService({
    launcher: (open, ...rest) => (draining ? pool.launch : launcher)(open, ...rest),
    secret,
    voyantSecret,
    readJournal: origins.readJournal,
    status: () => ({
      capacity: executing.scheduler.capacity,
      executing: executing.scheduler.held,
      queued: executing.scheduler.queued,
      draining,
      warm: pool.warmVersions,
      version: fixed?.version,
      wall: wall.kind,
    }),
  });
  const stopProcesses = (): void => {
    service.close();
    pool.close();
    reaper.close();
  };
  const listener = await listen(service, config, log).catch((error: unknown) => {
    stopProcesses();
    throw error;
  });

  return {
    info: { url: listener.url, wall: { kind: wall.kind, description: wall.description }, version: fixed?.version },
    async drain(cutShort) {
      draining = true;
      pool.drain(DRAINING);
      executing.refuseQueued(DRAINING);
      isolated.refuseQueued(DRAINING);
      let deadline = performance.now() + config.STEPWELL_DRAIN_MS;
      do {
        if (executing.scheduler.held === 0) deadline = Math.min(deadline, performance.now() + COLLECTION_MS);
        await delay(DRAIN_CHECK_MS);
      } while (service.unfinished > 0 && performance.now() < deadline && !cutShort.aborted);
      pool.close();
      deadline = performance.now() + HAND_BACK_MS;
      while (service.uncollected > 0 && performance.now() < deadline) await delay(DRAIN_CHECK_MS);
      // The last answer may still be on its way out.
      await delay(DRAIN_CHECK_MS);
    },
    close() {
      listener.close();
      stopProcesses();
    },
  };
}

/** The queues before the pool: one for a permit to execute, and one for a process of an isolated execution's own. */
function createQueues(
  inner: Launcher,
  config: RunnerConfig,
): { launcher: Launcher; executing: ExecutionQueue; isolated: ExecutionQueue } {
  const isolated = new ExecutionQueue(inner, {
    capacity: Math.min(Math.floor(config.STEPWELL_RUNNER_PROCESSES / 2), 32),
    permitName: "processes for isolated work",
    holdsWhileIdle: true,
  });
  const launchInProcess: Launcher = (open, ...rest) =>
    (isAlone(open.workload) ? isolated.launch : inner)(open, ...rest);
  const executing = new ExecutionQueue(launchInProcess, {
    capacity: config.STEPWELL_RUNNER_CAPACITY,
    permitName: "slots",
  });
  // The other tasks run no step, and a deploy must not wait behind the tenant's own backlog.
  const launcher: Launcher = (open, ...rest) =>
    (open.task.type === "run" || open.task.type === "step" ? executing.launch : launchInProcess)(open, ...rest);
  return { launcher, executing, isolated };
}
