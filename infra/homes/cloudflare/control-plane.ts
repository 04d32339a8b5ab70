import type { R2Bucket } from "@cloudflare/workers-types";
import {
  type BlobStore,
  type ControlPlane,
  type ControlPlaneOptions,
  createControlPlane,
} from "@stepwell/control-plane";
import { createEngine } from "@stepwell/orchestrator";
import { createCaller } from "@stepwell/orchestrator/hosts/durable-object";
import { sha256Hex } from "@stepwell/sdk/wire";
import { remoteDatabase } from "./database.ts";
import { type Env, readSettings, variablesOf } from "./env.ts";
import { fleetHealth } from "./fleets.ts";
import { log, upgradeToWebSocket } from "./workers-runtime.ts";

/**
 * A control plane on the Worker's bindings. `fetch` and `directory` share only values between callers, so one instance
 * can serve them for a whole isolate. `index`, `maintain` and bulk jobs keep timers and promises, which end with the
 * request that made them, so call those only in a Durable Object that has its own instance.
 */
export function createWorkerControlPlane(env: Env, waitUntil?: ControlPlaneOptions["waitUntil"]): ControlPlane {
  const settings = readSettings(env);
  const controlPlane: ControlPlane = createControlPlane({
    log,
    waitUntil,
    distributed: true,
    env: variablesOf(env),
    sql: remoteDatabase(settings),
    engine: createEngine(createCaller(env.ACTORS)),
    blobs: r2Blobs(env.BUNDLES),
    masterSecret: settings.STEPWELL_MASTER_SECRET,
    operatorKeyHash: sha256Hex(settings.STEPWELL_OPERATOR_KEY),
    publicUrl: () => settings.STEPWELL_PUBLIC_URL,
    runnerHealth: (fleet, tenant) => fleetHealth(env, controlPlane.directory, fleet, tenant),
    acceptSocket: (_request, opened) => upgradeToWebSocket(opened),
    async consoleAsset(path) {
      const response = await env.CONSOLE.fetch(`https://console.invalid/${path}`);
      if (response.ok && response.body) return response.body;
      await response.body?.cancel();
      return undefined;
    },
  });
  return controlPlane;
}

/** R2 takes one write a second to a key. */
const SAME_KEY_PAUSE_MS = 1_100;

function r2Blobs(bucket: R2Bucket): BlobStore {
  return {
    async put(key, bytes) {
      // Two deploys of one bundle write the same bytes to the same key, and R2 may refuse the second.
      await bucket.put(key, bytes).catch(async () => {
        await new Promise((resolve) => setTimeout(resolve, SAME_KEY_PAUSE_MS * (1 + Math.random())));
        await bucket.put(key, bytes);
      });
    },
    get: async (key) => (await bucket.get(key))?.body as ReadableStream<Uint8Array> | undefined,
    delete: (key) => bucket.delete(key),
  };
}
