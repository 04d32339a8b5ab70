import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { sha256Hex, signatureHeaders } from "@stepwell/sdk/wire";
import { Api, processTree, repository, signal, type TestServer, type TestTenant } from "../harness/index.ts";

export type TestRunner = Awaited<ReturnType<typeof startRunner>>;

export const SECRET = randomBytes(16).toString("hex");

export interface RunnerLaunch {
  node?: string;
  /** Holds `runner.js` and `tenant.js`. */
  dist?: string;
  uid?: number;
}

/** A real runner on loopback. It ends with the test's process, if not before. */
export async function startRunner(env: Record<string, string | undefined>, launch: RunnerLaunch = {}) {
  const { node = process.execPath, dist = join(repository, "dist"), uid } = launch;
  const child = spawn(node, [join(dist, "runner.js")], {
    env: { PATH: process.env.PATH, HOST: "127.0.0.1", PORT: "0", STEPWELL_RUNNER_SECRET: SECRET, ...env },
    stdio: ["ignore", "ignore", "pipe", "ipc"],
    cwd: "/",
    uid,
    gid: uid,
  });
  const logs: string[] = [];
  createInterface({ input: child.stderr! }).on("line", (line) => {
    logs.push(line);
    if (process.env.SERVER_LOGS) console.error(line);
  });
  const exited = once(child, "close").then(([code]) => code as number | null);
  const [ready] = await Promise.race([
    once(child, "message"),
    exited.then((code) => Promise.reject(new Error(`The runner exited with ${code}: ${logs.join("\n")}`))),
  ]);
  const api = new Api(ready.url);
  const pids = () => (child.exitCode === null && child.signalCode === null ? processTree(child.pid!) : []);

  function signed(method: string, path: string, json?: unknown) {
    const body = json === undefined || typeof json === "string" ? json : JSON.stringify(json);
    const headers = signatureHeaders(SECRET, { method, path, bodySha256: sha256Hex(body ?? "") });
    return api.request(method, path, { body, headers });
  }

  return {
    url: ready.url as string,
    wall: ready.wall.kind as string,
    pid: child.pid!,
    api,
    logs,
    exited,
    signed,
    status: async () => (await signed("GET", "/status")).body,
    /** The supervisor and all that it started. */
    pids: () => pids().map(({ pid }) => pid),
    async close() {
      for (const { pid } of pids()) signal(pid, "SIGCONT");
      child.kill("SIGKILL");
      await exited;
    },
  };
}

/** Gives a tenant a fleet of its own. */
export async function dedicate(
  server: TestServer,
  { tenant }: TestTenant,
  runners: Array<{ url: string; machines?: string[] }>,
) {
  const target = { kind: "http", runners: runners.map(({ url, machines }) => ({ url, machines })) };
  await server.operator.post("/api/fleets", { id: `of-${tenant}`, target, secret: SECRET });
  await server.operator.call("PATCH", `/api/tenants/${tenant}`, { fleet: `of-${tenant}` });
}

/** A fixed address for a runner, whose connections can be cut. With no target it hangs up. */
export async function startRelay(target?: string) {
  const sockets = new Set<Socket>();
  const relay = {
    target,
    url: "",
    /** How many connections it has passed on so far. */
    connections: 0,
    cut() {
      for (const socket of sockets) socket.destroy();
    },
    close() {
      server.close();
      relay.cut();
    },
  };
  const server = createServer({ noDelay: true }, (near) => {
    if (!relay.target) return near.destroy();
    relay.connections++;
    const far = connect({ port: Number(new URL(relay.target).port), host: "127.0.0.1", noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ] as const) {
      sockets.add(from);
      from.on("error", () => to.destroy()).on("close", () => sockets.delete(from) && to.end());
      from.pipe(to);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  relay.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return relay;
}
