import type { ChildProcess } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { type Backoff, backoffMs, messageOf } from "@stepwell/sdk/wire";
import { type Log, relayOutput } from "./log.ts";

const START_TIMEOUT_MS = 60_000;
/** A child that lived this long is started again at once. */
const STABLE_MS = 5_000;
/** Each pause is `initialMs` less than this gives, so that the first is none: 0, 50, 150, 350 … 5,000 ms. */
const RESTART_BACKOFF: Backoff = { initialMs: 50, maxDelayMs: 5_050 };

export interface ChildSpec<Ready> {
  name: string;
  log: Log;
  /** The child must end by itself if this process is killed. */
  spawn(): Promise<ChildProcess> | ChildProcess;
  ready(child: ChildProcess): Promise<Ready>;
}

export interface SupervisedProcess<Ready> {
  /** What the first start reported. */
  ready: Ready;
  /** Resolves at once while the child is up, and otherwise when it is back or after `waitMs`. */
  available(waitMs: number): Promise<unknown> | undefined;
  /** Asks the child to end, and kills it if it has not after `graceMs`. */
  stop(ask: (child: ChildProcess) => void, graceMs: number): Promise<void>;
}

/**
 * Starts a child process, and restarts it whenever it dies. Rejects with the end of its output if the first start
 * fails.
 */
export async function supervise<Ready>(spec: ChildSpec<Ready>): Promise<SupervisedProcess<Ready>> {
  const { name, log } = spec;
  const stopping = new AbortController();
  let current: { child: ChildProcess; exit: Promise<string> } | undefined;
  let restarting: Promise<void> | undefined;
  let restarts = 0;

  async function start(): Promise<Ready> {
    const child = await spec.spawn();
    let outputTail = "";
    const logAndKeep: Log = (level, message, fields) => {
      outputTail = `${outputTail}\n${message}`.slice(-1000);
      log(level, message, fields);
    };
    for (const output of [child.stdout, child.stderr]) if (output) relayOutput(output, name, logAndKeep);
    const exit = new Promise<string>((resolve) => {
      child.on("error", (error) => resolve(error.message));
      child.once("exit", (code, signal) => resolve(signal ?? `exit code ${code}`));
    });
    current = { child, exit };
    if (stopping.signal.aborted) child.kill("SIGKILL");

    const timer = setTimeout(() => child.kill("SIGKILL"), START_TIMEOUT_MS);
    const outcome = await Promise.race([spec.ready(child).then((ready) => ({ ready })), exit]);
    clearTimeout(timer);
    if (typeof outcome === "string") {
      // The child's last output may arrive after its `exit` event.
      await sleep(50);
      throw new Error(`The ${name} process did not start (${outcome}).${outputTail}`);
    }
    const startedAt = Date.now();
    void exit.then((reason) => {
      if (stopping.signal.aborted) return;
      log("error", `The ${name} process died, and is being started again`, { reason, pid: child.pid });
      if (Date.now() - startedAt > STABLE_MS) restarts = 0;
      restarting = restart();
    });
    return outcome.ready;
  }

  async function restart(): Promise<void> {
    for (;;) {
      const pauseMs = backoffMs(RESTART_BACKOFF, ++restarts) - RESTART_BACKOFF.initialMs;
      await sleep(pauseMs, undefined, { signal: stopping.signal }).catch(() => {});
      if (stopping.signal.aborted) return;
      try {
        await start();
        restarting = undefined;
        return;
      } catch (cause) {
        if (!stopping.signal.aborted) log("error", messageOf(cause));
      }
    }
  }

  return {
    ready: await start(),
    available: (waitMs) => restarting && Promise.race([restarting, sleep(waitMs, undefined, { ref: false })]),
    async stop(ask, graceMs) {
      stopping.abort();
      if (current) {
        const { child, exit } = current;
        const timer = setTimeout(() => child.kill("SIGKILL"), graceMs);
        ask(child);
        await exit;
        clearTimeout(timer);
      }
      await restarting;
    },
  };
}
