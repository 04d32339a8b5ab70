import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import * as z from "zod";
import type { Log } from "./log.ts";
import type { Scratch } from "./scratch.ts";
import { supervise } from "./supervised-process.ts";

const readyMessage = z.object({ wall: z.object({ kind: z.string(), description: z.string() }) });

/** What keeps tenants apart. */
export type Wall = z.infer<typeof readyMessage>["wall"];

export interface LocalRunner {
  socketPath: string;
  secret: string;
  wall: Wall;
  /** Lets running steps finish for up to `drainMs`, and hands the rest back. */
  stop(drainMs: number): Promise<void>;
}

interface LocalRunnerOptions {
  dist: string;
  scratch: Scratch;
  /** Where the runner fetches bundles. */
  origin: string;
  isolation: string | undefined;
  log: Log;
}

/** The runner inherits its settings from the server's environment, but no credential and no fixed bundle. */
const WITHHELD_VARIABLES =
  /^(STEPWELL_(OPERATOR_KEY|KEY|SIGNING_SECRET)|OTEL_\w+|WORKFLOW_BUNDLE|VOYANT_STEP_SECRET|PORT|HOST)$/;

/** How long a runner that has been told to stop at once gets to kill its tenant processes and hand their work back. */
const EXIT_MS = 2_000;

export async function startLocalRunner(options: LocalRunnerOptions): Promise<LocalRunner> {
  const { dist, scratch, origin, isolation, log } = options;
  const socketPath = join(scratch.private, "runner.sock");
  const secret = randomBytes(32).toString("hex");
  const inherited = Object.entries(process.env).filter(([name]) => !WITHHELD_VARIABLES.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    ...(isolation && { STEPWELL_ISOLATION: isolation }),
    STEPWELL_RUNNER_SECRET: secret,
    STEPWELL_RUNNER_SOCKET: socketPath,
    STEPWELL_RUNNER_DIR: scratch.runner,
    STEPWELL_BUNDLE_ORIGINS: origin,
  };
  const runner = await supervise({
    name: "runner",
    log,
    // The flag keeps V8's young generation from growing to over 100 MB under load. The runner is detached, so that
    // Ctrl-C reaches the server alone, and ends when its IPC channel closes.
    spawn: () =>
      spawn(process.execPath, ["--max-semi-space-size=4", join(dist, "runner.js")], {
        env,
        detached: true,
        stdio: ["ignore", "pipe", "pipe", "ipc"],
      }),
    ready: (child) =>
      new Promise<Wall>((resolve) => child.once("message", (ready) => resolve(readyMessage.parse(ready).wall))),
  });
  return {
    socketPath,
    secret,
    wall: runner.ready,
    stop: (drainMs) =>
      runner.stop((child) => {
        child.kill("SIGTERM");
        // The second signal is of another kind, as two of one kind may arrive as one.
        const timer = setTimeout(() => child.kill("SIGINT"), drainMs).unref();
        child.once("exit", () => clearTimeout(timer));
      }, drainMs + EXIT_MS),
  };
}
