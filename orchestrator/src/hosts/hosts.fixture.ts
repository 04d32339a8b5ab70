import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import type { Caller } from "../actors/actor.ts";
import { openLibsql } from "./libsql/index.ts";
import { kinds } from "./probe.fixture.ts";
import { createSqliteHost } from "./sqlite/index.ts";

export interface RunningHost {
  call: Caller;
  /** Ends it with no chance to write anything more. */
  crash(): Promise<void>;
}

async function sqlite(folder: string): Promise<RunningHost> {
  const connection = openLibsql(join(folder, "actors.db"));
  let crashed = false;
  const host = createSqliteHost({
    connection: {
      ...connection,
      // Every commit takes the longer way, through another thread.
      commit: () => connection.commit?.(true),
      exec(sql) {
        if (crashed) throw new Error("crashed");
        connection.exec(sql);
      },
    },
    kinds,
    services: { log() {} } as any,
    defer: setImmediate,
  });
  return {
    call: async (call) => JSON.parse(JSON.stringify(await host.call(call))),
    async crash() {
      crashed = true;
      host.close();
    },
  };
}

async function workerd(folder: string): Promise<RunningHost> {
  mkdirSync(join(folder, "objects"), { recursive: true });
  await build({
    entryPoints: [join(import.meta.dirname, "probe-worker.fixture.ts")],
    outfile: join(folder, "worker.js"),
    bundle: true,
    format: "esm",
  });
  writeFileSync(
    join(folder, "config.capnp"),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "disk", disk = (path = "objects", writable = true)),
        (name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "2026-12-01",
          bindings = [(name = "ACTORS", durableObjectNamespace = "Probe")],
          durableObjectNamespaces = [(className = "Probe", uniqueKey = "probe", enableSql = true)],
          durableObjectStorage = (localDisk = "disk"))),
      ],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]);`,
  );
  const child = spawn(createRequire(import.meta.url)("workerd").default, ["serve", "config.capnp", "--control-fd=3"], {
    cwd: folder,
    stdio: ["ignore", "ignore", "ignore", "pipe"],
  });
  const [listening] = await once(child.stdio[3]!, "data");
  const { port } = JSON.parse(String(listening));
  return {
    async call(call) {
      const response = await fetch(`http://127.0.0.1:${port}`, { method: "POST", body: JSON.stringify(call) });
      const answer = await response.json();
      if ("error" in answer) throw new Error(answer.error);
      return answer.result;
    },
    async crash() {
      child.kill("SIGKILL");
      await once(child, "exit");
    },
  };
}

export const hosts = { sqlite, workerd };
