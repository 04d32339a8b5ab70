import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFile, mkdir, rm, writeFile } from "node:fs/promises";
import { Agent, createServer, type IncomingMessage, request, type Server } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { scopeOf } from "@stepwell/orchestrator";
import { decodeResult, encodeResult } from "@stepwell/orchestrator/hosts/durable-object";
import { randomHex, secretsEqual } from "@stepwell/sdk/wire";
import { layout } from "../../data/data-folder.ts";
import { supervise } from "../../supervised-process.ts";
import type { ActorHost, ActorHostOptions } from "../actor-host.ts";
import { WORKER_FILE, workerdConfig } from "./config.ts";
import { CHANGES_HEADER, SECRET_HEADER, type ServerCalls } from "./internal-calls.ts";

/** How long a call waits for a workerd that is being started again. */
const RESTART_WAIT_MS = 5_000;
/** Under the 5 s after which workerd closes an idle connection. */
const IDLE_CONNECTION_MS = 3_000;

// workerd does not notice that its parent is gone. So a shell waits beside it on our pipe, and kills their process
// group when the pipe closes, which it does however this process ends.
const KILL_WITH_PARENT = 'exec 4<&0; (read _ <&4; kill -9 0) >/dev/null 2>&1 3>&- & exec "$@" 4<&-';

/** Runs each actor as a Durable Object in a workerd child. */
export async function startWorkerdEngine(options: ActorHostOptions): Promise<ActorHost> {
  const { data, dist, scratch, runner, controlPlane, services } = options;
  const binary: string = createRequire(import.meta.url)("workerd").default;
  // Behind the permission wall tenant code has our user, and so can reach our sockets.
  const secret = randomHex(32);
  const paths = {
    engineSocket: join(scratch.private, "engine.sock"),
    serverSocket: join(scratch.private, "server.sock"),
    runnerSocket: runner.socketPath,
    objects: join(data, layout.objects),
  };

  async function spawnWorkerd(): Promise<ChildProcess> {
    const config = join(scratch.private, "workerd.capnp");
    await Promise.all([
      mkdir(paths.objects, { recursive: true }),
      rm(paths.engineSocket, { force: true }),
      copyFile(join(dist, "workerd.js"), join(scratch.private, WORKER_FILE)),
      writeFile(config, workerdConfig(paths)),
    ]);
    const child = spawn(
      "/bin/sh",
      ["-c", KILL_WITH_PARENT, "workerd-tether", binary, "serve", config, "--control-fd=3"],
      {
        env: { INTERNAL_SECRET: secret, RUNNER_SECRET: runner.secret },
        detached: true,
        stdio: ["pipe", "pipe", "pipe", "pipe"],
      },
    );
    return child.once("exit", () => child.stdin?.destroy());
  }

  const server = await serveCalls(paths.serverSocket, secret, { ...controlPlane.directory, index: services.index });
  const workerd = await supervise({
    name: "workerd",
    log: services.log,
    spawn: spawnWorkerd,
    ready: (child) => new Promise((listening) => child.stdio[3]?.once("data", listening)),
  }).catch((cause: unknown) => {
    server.close();
    throw cause;
  });

  const agent = new Agent({ keepAlive: true, timeout: IDLE_CONNECTION_MS });
  /** The number of each tenant's last change, and under `undefined` of the last that concerns all. */
  const lastChange = new Map<string | undefined, number>();
  let changes = 0;
  controlPlane.watch((tenant) => {
    if (tenant === undefined) lastChange.clear();
    lastChange.set(tenant, ++changes);
  });

  async function send(tenant: string, body: string): Promise<IncomingMessage> {
    await workerd.available(RESTART_WAIT_MS);
    const change = lastChange.get(tenant) ?? lastChange.get(undefined) ?? 0;
    const headers = { [SECRET_HEADER]: secret, [CHANGES_HEADER]: change };
    const post = { agent, headers, socketPath: paths.engineSocket, method: "POST" };
    return new Promise((resolve, reject) => {
      let answered = false;
      const sent = request(post, (response) => {
        answered = true;
        resolve(response);
      });
      // workerd may have closed a kept connection while this process was busy. Every call is safe to repeat.
      sent.on("error", (error) => {
        if (sent.reusedSocket && !answered) resolve(send(tenant, body));
        else reject(error);
      });
      sent.end(body);
    });
  }

  return {
    call: async (call) => decodeResult(await text(await send(scopeOf(call.name).tenant, JSON.stringify(call)))),
    async close() {
      // All that workerd has acknowledged is on disk, and a graceful stop would wait for every long poll.
      await workerd.stop((child) => child.kill("SIGKILL"), 0);
      agent.destroy();
      server.close().closeAllConnections();
    },
  };
}

async function serveCalls(socketPath: string, secret: string, calls: ServerCalls): Promise<Server> {
  const byPath = new Map(Object.entries(calls).map(([name, fn]) => [`/${name}`, fn]));
  const server = createServer({ keepAliveTimeout: 0 }, async (incoming, outgoing) => {
    const fn = byPath.get(incoming.url ?? "");
    if (fn && secretsEqual(String(incoming.headers[SECRET_HEADER]), secret)) {
      outgoing.end(await encodeResult(async () => fn(...JSON.parse(await text(incoming)))));
    } else outgoing.writeHead(401).end();
  });
  await once(server.listen(socketPath), "listening");
  return server;
}
