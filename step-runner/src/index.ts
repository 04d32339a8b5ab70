import { shrinkHeapWhenQuiet } from "./heap/index.ts";
import { readConfig } from "./supervisor/config.ts";
import { logToStderr as log } from "./supervisor/log.ts";
import { type RunnerInfo, startSupervisor } from "./supervisor/supervisor.ts";

export type { RunnerInfo };

export interface RunnerOptions {
  env: NodeJS.ProcessEnv;
  /** The built tenant process. */
  tenantEntry: string;
}

/**
 * Makes this process a runner, and resolves once it listens. The first SIGTERM or SIGINT drains it, and then the
 * process exits; a second signal cuts the drain short. Rejects, with cause and fix, if it is set up wrongly.
 */
export async function runRunner({ env, tenantEntry }: RunnerOptions): Promise<RunnerInfo> {
  const config = readConfig(env);
  // With no listener this signal opens Node's inspector, and with it the secret, to anyone on the machine.
  process.on("SIGUSR1", () => {});
  // A reader of the log that goes away must not take running steps with it.
  process.stderr.on("error", () => {});
  const supervisor = await startSupervisor(config, tenantEntry, log);
  if (!config.WORKFLOW_BUNDLE && config.STEPWELL_BUNDLE_ORIGINS.length === 0) {
    log("warn", "this runner can load no code: set STEPWELL_BUNDLE_ORIGINS to the server's URL, or WORKFLOW_BUNDLE");
  }
  shrinkHeapWhenQuiet();
  process.on("exit", () => supervisor.close());
  let draining = false;
  const cutShort = new AbortController();
  for (const signal of ["SIGTERM", "SIGINT"]) {
    process.on(signal, () => {
      if (draining) return cutShort.abort();
      draining = true;
      log("info", "draining: running steps will finish, and a second signal stops at once");
      void supervisor.drain(cutShort.signal).then(() => process.exit(cutShort.signal.aborted ? 1 : 0));
    });
  }
  return supervisor.info;
}
