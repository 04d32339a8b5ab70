import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { type ControlPlane, createControlPlane, migrate } from "@stepwell/control-plane";
import { createEngine } from "@stepwell/orchestrator";
import { createRunners, type FleetHome, type FleetRunners } from "@stepwell/orchestrator/fleets";
import { nodeTransport } from "@stepwell/orchestrator/fleets/node";
import { sha256Hex } from "@stepwell/sdk/wire";
import { shrinkHeapWhenQuiet } from "@stepwell/step-runner/heap";
import { type EngineName, folderBlobs, layout, openDataFolder, writeSettings } from "./data/data-folder.ts";
import { ignoreMissing } from "./data/durable-file.ts";
import { ThreadedDatabase } from "./database/threaded-database.ts";
import type { ActorHost } from "./engines/actor-host.ts";
import { startSqliteEngine } from "./engines/sqlite/start.ts";
import { startWorkerdEngine } from "./engines/workerd/start.ts";
import { listen } from "./http/listener.ts";
import { type LocalRunner, startLocalRunner, type Wall } from "./local-runner.ts";
import { jsonLog, type Log } from "./log.ts";
import { createScratch } from "./scratch.ts";

export interface ServerOptions {
  data: string;
  /** The engine that the user asked for. A data folder of the other engine is refused. */
  engine?: EngineName;
  /** The engine of a new data folder, if `engine` is not given. */
  defaultEngine: EngineName;
  host: string;
  port: number;
  /** Where the outside world reaches the server, for token and endpoint URLs. Default: where it listens. */
  publicUrl?: string;
  /** By default the server makes a key for the data folder, and keeps only its hash. */
  operatorKey?: string;
  /** Default: `STEPWELL_ISOLATION`, or else the strongest wall that this user can put up. */
  isolation?: "auto" | "none";
  /** The folder of `runner.js`, `tenant.js`, `database.js`, `workerd.js` and `console/`. */
  dist: string;
  /** Default: JSON lines on standard error. */
  log?: Log;
}

export interface Server {
  url: string;
  engine: EngineName;
  wall: Wall;
  /** Present only on the start that made the key. Show it at once: it cannot be read again. */
  newOperatorKey?: string;
  controlPlane: ControlPlane;
  /** Lets running steps finish for up to `drainMs`, then stops everything. What is left goes on at the next start. */
  close(options?: { drainMs?: number }): Promise<void>;
}

/** Under the 10 s after which Docker kills. */
const DRAIN_MS = 7_000;
const MAINTAIN_EVERY_MS = 5_000;
const MIN_OPERATOR_KEY_LENGTH = 16;

/** Starts the whole platform on this machine. On failure it stops what it started, and names the cause and the fix. */
export async function startServer(options: ServerOptions): Promise<Server> {
  const { dist, isolation, log = jsonLog() } = options;
  const publicUrl = options.publicUrl && checkPublicUrl(options.publicUrl);
  if (options.operatorKey && options.operatorKey.length < MIN_OPERATOR_KEY_LENGTH) {
    throw new Error(
      `STEPWELL_OPERATOR_KEY has ${options.operatorKey.length} characters and needs ${MIN_OPERATOR_KEY_LENGTH}. Make one with: openssl rand -hex 32`,
    );
  }
  // Behind the permission wall tenant code can signal this process, and SIGUSR1 would open Node's inspector.
  process.on("SIGUSR1", () => {});
  // Under load V8's young generation would grow to over 100 MB, and a running process cannot set its limit.
  setFlagsFromString("--semi-space-growth-factor=1");

  const cleanups: Array<() => unknown> = [shrinkHeapWhenQuiet()];
  async function cleanUp(): Promise<void> {
    for (let step = cleanups.pop(); step; step = cleanups.pop()) {
      try {
        await step();
      } catch (cause) {
        log("warn", "A part of the server failed to stop", { reason: String(cause) });
      }
    }
  }

  try {
    const { path: data, settings, unlock } = await openDataFolder(options.data, options.engine, options.defaultEngine);
    cleanups.push(unlock);
    const sql = new ThreadedDatabase(join(dist, "database.js"), join(data, layout.control));
    cleanups.push(() => sql.close());
    const scratch = await createScratch(data);
    cleanups.push(scratch.remove);
    const listener = await listen(options.host, options.port);
    cleanups.push(listener.close);
    const runner = await startLocalRunner({ dist, scratch, origin: listener.url, isolation, log });
    cleanups.push(() => runner.stop(0));

    await migrate(sql);

    const knownKeyHash = options.operatorKey ? sha256Hex(options.operatorKey) : settings.operatorKeyHash;
    const newKey = `sw_operator_${randomBytes(32).toString("base64url")}`;
    const controlPlane = createControlPlane({
      sql,
      log,
      env: process.env,
      engine: createEngine((call) => host.call(call)),
      blobs: folderBlobs(data),
      masterSecret: settings.masterSecret,
      operatorKeyHash: knownKeyHash ?? sha256Hex(newKey),
      publicUrl: () => publicUrl || listener.url,
      runnerUrl: (fleet) => (fleet.kind === "shared" ? listener.url : publicUrl || listener.url),
      runnerHealth: (fleet) => runners.health(fleet),
      acceptSocket: listener.acceptSocket,
      consoleAsset: (path) => readFile(join(dist, "console", path)).catch(ignoreMissing),
    });
    cleanups.push(controlPlane.close);
    const { directory, index } = controlPlane;
    const runners: FleetRunners = createRunners(directory, fleetHome(runner));
    cleanups.push(runners.close);

    const startEngine = settings.engine === "sqlite" ? startSqliteEngine : startWorkerdEngine;
    const services = { runners, index, log };
    const host: ActorHost = await startEngine({ data, dist, scratch, runner, controlPlane, services });
    cleanups.push(host.close);
    // Stored after all else that can fail, so that a key which nobody was shown never becomes the operator key.
    if (!knownKeyHash) await writeSettings(data, { ...settings, operatorKeyHash: sha256Hex(newKey) });

    listener.serve(controlPlane.fetch);
    cleanups.push(repeat(controlPlane.maintain, MAINTAIN_EVERY_MS));
    log("info", "started", { url: listener.url, engine: settings.engine, wall: runner.wall.kind });
    let closing: Promise<void> | undefined;
    return {
      url: listener.url,
      engine: settings.engine,
      wall: runner.wall,
      newOperatorKey: knownKeyHash ? undefined : newKey,
      controlPlane,
      close({ drainMs = Number(process.env.STEPWELL_DRAIN_MS || DRAIN_MS) } = {}) {
        closing ??= runner.stop(drainMs).then(cleanUp);
        return closing;
      },
    };
  } catch (cause) {
    await cleanUp();
    throw cause;
  }
}

function fleetHome({ secret, socketPath }: LocalRunner): FleetHome {
  const local = [{ name: "local", secret, machines: "any", transport: nodeTransport({ socketPath }) }] as const;
  return { shareSockets: true, transportTo: nodeTransport, runnersOf: ({ kind }) => (kind === "shared" ? local : []) };
}

function checkPublicUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.href !== url.origin + url.pathname) {
    throw new Error(
      `${JSON.stringify(text)} cannot be the public URL. Give one such as https://workflows.example.com.`,
    );
  }
  return url.href.replace(/\/+$/, "");
}

/** Runs `work` now, and again `pauseMs` after each time it finishes, until the returned function is called. */
function repeat(work: () => Promise<void>, pauseMs: number): () => void {
  let stopped = false;
  let timer: NodeJS.Timeout | undefined;
  const round = async (): Promise<void> => {
    await work();
    if (!stopped) timer = setTimeout(round, pauseMs);
  };
  void round();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}
