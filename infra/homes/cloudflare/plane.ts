import { type ControlPlane, type ControlPlaneOptions, createControlPlane } from "@stepwell/control-plane";
import { createEngine } from "@stepwell/orchestrator";
import { createCaller } from "@stepwell/orchestrator/hosts/durable-object";
import { sha256Hex } from "@stepwell/sdk/wire";
import { remoteDatabase } from "./database.ts";
import { type Env, textsOf } from "./env.ts";
import { fleetHealth } from "./fleets.ts";
import { log } from "./log.ts";
import { r2Blobs } from "./r2-blobs.ts";
import { readSettings } from "./settings.ts";
import { upgrade } from "./web-sockets.ts";

/**
 * A control plane on the Worker's bindings. Its `fetch` and `directory` share only values between callers, so one can
 * serve a whole isolate. Its `index`, `maintain` and bulk jobs keep timers and promises, which end with the request
 * that made them: those are used only in a Durable Object that has a control plane to itself.
 */
export function createPlane(env: Env, waitUntil?: ControlPlaneOptions["waitUntil"]): ControlPlane {
  const settings = readSettings(env);
  const plane: ControlPlane = createControlPlane({
    log,
    waitUntil,
    distributed: true,
    env: textsOf(env),
    sql: remoteDatabase(settings),
    engine: createEngine(createCaller(env.ACTORS)),
    blobs: r2Blobs(env.BUNDLES),
    masterSecret: settings.STEPWELL_MASTER_SECRET,
    operatorKeyHash: sha256Hex(settings.STEPWELL_OPERATOR_KEY),
    publicUrl: () => settings.STEPWELL_PUBLIC_URL,
    runnerHealth: (fleet, tenant) => fleetHealth(env, plane.directory, fleet, tenant),
    acceptSocket: (_request, opened) => upgrade(opened),
    async consoleAsset(path) {
      const response = await env.CONSOLE.fetch(`https://console.invalid/${path}`);
      if (response.ok && response.body) return response.body;
      await response.body?.cancel();
      return undefined;
    },
  });
  return plane;
}
