import { rmSync } from "node:fs";
import type { BrowserContext } from "playwright-core";
import { temporaryFolder } from "./cli.ts";
import { processTree, signal, stillAlive } from "./processes.ts";
import { chromiumPath } from "./tools.ts";
import { until } from "./until.ts";

/** A Chromium that keeps its profile on disk, as a user's does, over any number of starts. */
export class Chromium {
  context!: BrowserContext;
  readonly #profile = temporaryFolder();

  async start(): Promise<BrowserContext> {
    const { chromium } = await import("playwright-core");
    this.context = await chromium.launchPersistentContext(this.#profile, {
      executablePath: chromiumPath,
      args: ["--host-resolver-rules=MAP *.localhost 127.0.0.1", "--disable-gpu"],
      reducedMotion: "reduce",
    });
    this.context.setDefaultTimeout(60_000);
    return this.context;
  }

  /** `kill -9` of every process of this browser. */
  async kill(): Promise<void> {
    const main = processTree(process.pid).find(({ command }) => command.includes(`--user-data-dir=${this.#profile}`));
    const pids = main ? processTree(main.pid).map(({ pid }) => pid) : [];
    for (const pid of pids) signal(pid, "SIGKILL");
    await until(() => stillAlive(pids).length === 0);
  }

  /** Kills the browser and removes its profile. */
  async close(): Promise<void> {
    await this.kill();
    rmSync(this.#profile, { recursive: true, force: true, maxRetries: 5 });
  }
}
