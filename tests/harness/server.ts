import type { ChildProcess } from "node:child_process";
import { randomBytes, randomInt } from "node:crypto";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Api } from "./api.ts";
import { type CliOptions, spawnCli, temporaryFolder } from "./cli.ts";
import { processTree, signal, stillAlive } from "./processes.ts";
import { TestTenant } from "./tenant.ts";
import { until } from "./until.ts";

export const allEngines = ["sqlite", "workerd"] as const;
export type EngineName = (typeof allEngines)[number];

export interface TestServerOptions extends Pick<CliOptions, "env" | "launcher" | "program"> {
  engine?: EngineName;
  /** Default: a temporary folder that `close` removes. */
  data?: string;
  /** More arguments for `serve`. */
  args?: string[];
}

export interface ServerPids {
  server: number;
  runner: number | undefined;
  workerd: number | undefined;
  tenants: number[];
  all: number[];
}

const KEPT_LOG_LINES = 20_000;

/** A real `stepwell serve`. It keeps its port and its data over restarts. */
export class TestServer {
  readonly engine: EngineName;
  readonly data: string;
  readonly operatorKey = `operator-${randomBytes(16).toString("hex")}`;
  /** The latest lines of standard error, over all starts. */
  readonly logs: string[] = [];
  /** The lines of standard output. */
  readonly printed: string[] = [];
  url = "";
  /** What the next `start` runs, if not the built CLI. */
  program: TestServerOptions["program"];
  readonly #options: TestServerOptions;
  readonly #folder: string | undefined;
  #child: ChildProcess | undefined;
  #tenants = 0;
  /** Kills the server if the test process ends without `close`. */
  readonly #abandon = () => this.#child?.kill("SIGKILL");

  constructor(options: TestServerOptions) {
    this.#options = options;
    this.program = options.program;
    this.engine = options.engine ?? "sqlite";
    this.#folder = options.data ? undefined : temporaryFolder();
    this.data = options.data ?? join(this.#folder!, "data");
    process.once("exit", this.#abandon);
  }

  /** The API with the operator key. */
  get operator(): Api {
    return new Api(this.url, this.operatorKey);
  }

  async createTenant(name = `tenant-${++this.#tenants}`): Promise<TestTenant> {
    return new TestTenant(this.url, await this.operator.post("/api/tenants", { name }));
  }

  async start(): Promise<void> {
    for (;;) {
      // Below the range that the system hands out, so that no connection takes the port during a restart.
      const port = this.url ? new URL(this.url).port : String(randomInt(10_000, 32_000));
      try {
        this.url = await this.#serve(port);
        return;
      } catch (error) {
        if (this.url || !String(error).includes(`Port ${port} `)) throw error;
      }
    }
  }

  /** Signals the server alone, and gives its exit code. */
  async stop(name: NodeJS.Signals = "SIGTERM"): Promise<number | null> {
    const child = this.#child!;
    if (child.exitCode === null && child.signalCode === null) {
      signal(this.pids().server, name);
      await once(child, "exit");
    }
    return child.exitCode;
  }

  /** `kill -9` of the server and everything it started. */
  async kill(): Promise<void> {
    const { all } = this.pids();
    for (const pid of all) signal(pid, "SIGKILL");
    await until(() => stillAlive(all).length === 0);
  }

  /** `kill`, then `start`. */
  async restart(): Promise<void> {
    await this.kill();
    await this.start();
  }

  /** `kill -9` of the runner, which the server then starts again. */
  async killRunner(): Promise<void> {
    signal(this.pids().runner!, "SIGKILL");
  }

  /** Stops the server and removes its temporary data. */
  async close(): Promise<void> {
    process.off("exit", this.#abandon);
    if (this.#child) {
      const { all, tenants } = this.pids();
      for (const pid of all) signal(pid, "SIGCONT");
      // With no tenant process left, the server has no step to drain.
      for (const pid of tenants) signal(pid, "SIGKILL");
      await this.stop();
    }
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
  }

  pids(): ServerPids {
    const child = this.#child!;
    const tree = child.exitCode === null && child.signalCode === null ? processTree(child.pid!) : [];
    const running = (pattern: RegExp) => tree.filter(({ command }) => pattern.test(command)).map(({ pid }) => pid);
    return {
      server: running(/cli\.js serve/).at(-1) ?? child.pid!,
      runner: running(/runner\.js$/)[0],
      workerd: running(/^\S*workerd serve/)[0],
      tenants: running(/tenant\.js/),
      all: tree.map(({ pid }) => pid),
    };
  }

  #serve(port: string): Promise<string> {
    const { args = [], env, launcher } = this.#options;
    const child = spawnCli(["serve", "--json", "--port", port, "--data", this.data, "--engine", this.engine, ...args], {
      env: { STEPWELL_OPERATOR_KEY: this.operatorKey, ...env },
      launcher,
      program: this.program,
    });
    this.#child = child;
    createInterface({ input: child.stderr! }).on("line", (line) => {
      if (this.logs.push(line) > 2 * KEPT_LOG_LINES) this.logs.splice(0, KEPT_LOG_LINES);
      if (process.env.SERVER_LOGS) console.error(line);
    });
    return new Promise((resolve, reject) => {
      createInterface({ input: child.stdout! }).on("line", (line) => {
        this.printed.push(line);
        if (line.includes('"url"')) resolve(JSON.parse(line).url);
      });
      child.once("close", (code) =>
        reject(new Error(`serve exited with ${code}:\n${[...this.printed, ...this.logs.slice(-20)].join("\n")}`)),
      );
    });
  }
}

export async function startTestServer(options: TestServerOptions = {}): Promise<TestServer> {
  const server = new TestServer(options);
  await server.start().catch(async (error) => {
    await server.close();
    throw error;
  });
  return server;
}
