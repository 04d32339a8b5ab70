import type { ChildProcess } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { type Log, relay } from "./log.ts";

const START_TIMEOUT_MS = 60_000;
/** A child that lived this long is started again at once. */
const STABLE_MS = 5_000;
const MAX_BACKOFF_MS = 5_000;

export interface ChildPlan<Ready> {
  name: string;
  log: Log;
  /** The child must end by itself if this process is killed. */
  spawn(): Promise<ChildProcess> | ChildProcess;
  ready(child: ChildProcess): Promise<Ready>;
}

export interface Supervised<Ready> {
  /** What the first start reported. */
  ready: Ready;
  /** Resolves at once while the child is up, and otherwise when it is back or after `waitMs`. */
  available(waitMs: number): Promise<unknown> | undefined;
  /** Asks the child to end, and kills it if it has not after `graceMs`. */
  stop(ask: (child: ChildProcess) => void, graceMs: number): Promise<void>;
}

/** Starts a child, and starts it again whenever it dies. Rejects, with its last words, if the first start fails. */
export async function supervise<Ready>(plan: ChildPlan<Ready>): Promise<Supervised<Ready>> {
  const { name, log } = plan;
  const stopping = new AbortController();
  let current: { child: ChildProcess; exit: Promise<string> } | undefined;
  let restarting: Promise<void> | undefined;
  let backoffMs = 0;

  async function start(): Promise<Ready> {
    const child = await plan.spawn();
    let lastWords = "";
    const remember: Log = (level, message, fields) => {
      lastWords = `${lastWords}\n${message}`.slice(-1000);
      log(level, message, fields);
    };
    for (const output of [child.stdout, child.stderr]) if (output) relay(output, name, remember);
    const exit = new Promise<string>((resolve) => {
      child.on("error", (error) => resolve(error.message));
      child.once("exit", (code, signal) => resolve(signal ?? `exit code ${code}`));
    });
    current = { child, exit };
    if (stopping.signal.aborted) child.kill("SIGKILL");

    const timer = setTimeout(() => child.kill("SIGKILL"), START_TIMEOUT_MS);
    const outcome = await Promise.race([plan.ready(child).then((ready) => ({ ready })), exit]);
    clearTimeout(timer);
    if (typeof outcome === "string") {
      // Its last output may arrive after the news of its exit.
      await sleep(50);
      throw new Error(`The ${name} process did not start (${outcome}).${lastWords}`);
    }
    const startedAt = Date.now();
    void exit.then((reason) => {
      if (stopping.signal.aborted) return;
      log("error", `The ${name} process died, and is being started again`, { reason, pid: child.pid });
      if (Date.now() - startedAt > STABLE_MS) backoffMs = 0;
      restarting = restart();
    });
    return outcome.ready;
  }

  async function restart(): Promise<void> {
    for (;;) {
      await sleep(backoffMs, undefined, { signal: stopping.signal }).catch(() => {});
      if (stopping.signal.aborted) return;
      backoffMs = Math.min(backoffMs * 2 + 50, MAX_BACKOFF_MS);
      try {
        await start();
        restarting = undefined;
        return;
      } catch (cause) {
        if (!stopping.signal.aborted) log("error", cause instanceof Error ? cause.message : String(cause));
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
