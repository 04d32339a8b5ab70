import { createHash, randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { createClient } from "@libsql/client/sqlite3";
import { type ControlPlane, createControlPlane, libsqlDriver, migrate } from "@stepwell/control-plane";
import { createEngine } from "@stepwell/orchestrator";
import { createRunners, type FleetHome, type FleetRunners } from "@stepwell/orchestrator/fleets";
import { nodeTransport } from "@stepwell/orchestrator/fleets/node";
import { shrinkHeapWhenQuiet } from "@stepwell/step-runner/heap";
import type { ActorHost } from "./actor-host.ts";
import { type EngineName, layout, openDataFolder, writeSettings } from "./data-folder.ts";
import { ifMissing } from "./durable-file.ts";
import { folderBlobs } from "./folder-blobs.ts";
import { listen } from "./listener.ts";
import { type LocalRunner, startLocalRunner, type Wall } from "./local-runner.ts";
import { jsonLog, type Log } from "./log.ts";
import { createScratch } from "./scratch.ts";
import { startSqliteEngine } from "./sqlite-engine.ts";
import { startWorkerdEngine } from "./workerd/engine.ts";

export interface ServerOptions {
  data: string;
  /** The engine that the user asked for. A data folder of the other one is refused. */
  engine?: EngineName;
  /** For a new data folder. */
  defaultEngine: EngineName;
  host: string;
  port: number;
  /** Where the outside world reaches the server, for token and endpoint URLs. Default: where it listens. */
  publicUrl?: string;
  /** Without it the server makes one for the data folder, and keeps only its hash. */
  operatorKey?: string;
  /** Default: `STEPWELL_ISOLATION`, or else the strongest wall that this user can put up. */
  isolation?: "auto" | "none";
  /** The folder of `runner.js`, `tenant.js`, `workerd.js` and `console/`. */
  dist: string;
  /** Default: JSON lines on standard error. */
  log?: Log;
}

export interface Server {
  url: string;
  engine: EngineName;
  wall: Wall;
  /** Only on the start that made it. Show it now: it cannot be had again. */
  newOperatorKey?: string;
  controlPlane: ControlPlane;
  /** Lets running steps finish for up to `drainMs`, then stops everything. What is left goes on at the next start. */
  close(options?: { drainMs?: number }): Promise<void>;
}

/** Under the 10 s after which Docker kills. */
const DRAIN_MS = 7_000;
const MAINTAIN_EVERY_MS = 5_000;
const MIN_OPERATOR_KEY_LENGTH = 16;

/** The whole platform on this machine. It rejects with the cause and the fix, and then leaves nothing running. */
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
  // Under load the young generation would grow to over 100 MB. Its limit cannot be set once the process has started.
  setFlagsFromString("--semi-space-growth-factor=1");

  const undo: Array<() => unknown> = [shrinkHeapWhenQuiet()];
  async function unwind(): Promise<void> {
    for (let step = undo.pop(); step; step = undo.pop()) {
      try {
        await step();
      } catch (cause) {
        log("warn", "A part of the server failed to stop", { reason: String(cause) });
      }
    }
  }

  try {
    const { path: data, settings, unlock } = await openDataFolder(options.data, options.engine, options.defaultEngine);
    undo.push(unlock);
    const scratch = await createScratch(data);
    undo.push(scratch.remove);
    const listener = await listen(options.host, options.port);
    undo.push(listener.close);
    const runner = await startLocalRunner({ dist, scratch, origin: listener.url, isolation, log });
    undo.push(() => runner.stop(0));

    const database = createClient({ url: pathToFileURL(join(data, layout.control)).href, concurrency: 1 });
    undo.push(() => database.close());
    await database.executeMultiple(`
      PRAGMA busy_timeout = 5000;
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = FULL;
      PRAGMA fullfsync = ON;
      PRAGMA journal_size_limit = 16777216;`);
    const sql = libsqlDriver(database);
    await migrate(sql);

    const knownKeyHash = options.operatorKey ? sha256(options.operatorKey) : settings.operatorKeyHash;
    const madeKey = `sw_operator_${randomBytes(32).toString("base64url")}`;
    const controlPlane = createControlPlane({
      sql,
      log,
      env: process.env,
      engine: createEngine((call) => host.call(call)),
      blobs: folderBlobs(data),
      masterSecret: settings.masterSecret,
      operatorKeyHash: knownKeyHash ?? sha256(madeKey),
      publicUrl: () => publicUrl || listener.url,
      runnerUrl: (fleet) => (fleet.kind === "shared" ? listener.url : publicUrl || listener.url),
      runnerHealth: (fleet) => runners.health(fleet),
      acceptSocket: listener.acceptSocket,
      consoleAsset: (path) => readFile(join(dist, "console", path)).catch(ifMissing),
    });
    undo.push(controlPlane.close);
    const { directory, index } = controlPlane;
    const runners: FleetRunners = createRunners(directory, fleetHome(runner));
    undo.push(runners.close);

    const startEngine = settings.engine === "sqlite" ? startSqliteEngine : startWorkerdEngine;
    const services = { runners, index, log };
    const host: ActorHost = await startEngine({ data, dist, scratch, runner, controlPlane, services });
    undo.push(host.close);
    // Last of all that can fail, so that a key which nobody saw is never the stored one.
    if (!knownKeyHash) await writeSettings(data, { ...settings, operatorKeyHash: sha256(madeKey) });

    listener.serve(controlPlane.fetch);
    undo.push(repeat(controlPlane.maintain, MAINTAIN_EVERY_MS));
    log("info", "started", { url: listener.url, engine: settings.engine, wall: runner.wall.kind });
    let closing: Promise<void> | undefined;
    return {
      url: listener.url,
      engine: settings.engine,
      wall: runner.wall,
      newOperatorKey: knownKeyHash ? undefined : madeKey,
      controlPlane,
      close({ drainMs = Number(process.env.STEPWELL_DRAIN_MS || DRAIN_MS) } = {}) {
        closing ??= runner.stop(drainMs).then(unwind);
        return closing;
      },
    };
  } catch (cause) {
    await unwind();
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

function sha256(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}
