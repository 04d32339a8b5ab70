import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { Deployment, WorkflowList } from "@stepwell/sdk/api";
import { messageOf } from "@stepwell/sdk/wire";
import { type BundleOptions, bundleProject } from "../bundling/bundler.ts";
import type { Api } from "../connection/api.ts";
import { upload } from "../deploying/upload.ts";
import { describeWorkflows } from "../deploying/workflow-list.ts";
import { formatDuration, plural } from "../terminal/format.ts";
import { bold, dim, green, red } from "../terminal/style.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { dotenvSync } from "./dotenv-sync.ts";
import { Watcher } from "./watcher.ts";

export interface RedeployOptions extends BundleOptions {
  dotenv: string;
  data: string;
}

/** Deploys now and after every save, one build at a time. A build that fails leaves the last good version live. */
export class Redeployer {
  readonly #api: Api;
  readonly #terminal: Terminal;
  readonly #options: RedeployOptions;
  readonly #syncVariables: () => Promise<number | undefined>;
  readonly #watcher = new Watcher(() => this.#request());
  readonly #warned = new Set<string>();
  #onLive: (() => void) | undefined;
  #live: Deployment | undefined;
  #listed = "";
  #queue = Promise.resolve();
  #queued = false;
  #stopped = false;

  constructor(api: Api, terminal: Terminal, options: RedeployOptions) {
    this.#api = api;
    this.#terminal = terminal;
    this.#options = options;
    this.#syncVariables = dotenvSync(api, options.dotenv, options.data);
  }

  /** Resolves once the first deploy is live, however many saves that takes. */
  start(): Promise<void> {
    const { file, dotenv, include = [] } = this.#options;
    for (const path of [file, dotenv, "package.json", "tsconfig.json"]) this.#watcher.add(resolve(path));
    for (const folder of include.filter((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory())) {
      this.#watcher.add(resolve(folder), resolve(folder));
    }
    this.#request();
    return new Promise((live) => {
      this.#onLive = live;
    });
  }

  stop(): void {
    this.#stopped = true;
    this.#watcher.close();
  }

  #request(): void {
    if (this.#queued) return;
    this.#queued = true;
    this.#queue = this.#queue.then(async () => {
      this.#queued = false;
      if (!this.#stopped) await this.#deploy().catch((error: unknown) => this.#fail(error));
    });
  }

  async #deploy(): Promise<void> {
    const startedAt = performance.now();
    const terminal = this.#terminal;
    const bundle = await bundleProject(this.#options, (path) => this.#watcher.add(path));
    const count = await this.#syncVariables();
    if (count !== undefined)
      terminal.print(`${green("✓")} Loaded ${plural(count, "variable")} from ${this.#options.dotenv}`);
    this.#warn(bundle.warnings);
    if (bundle.sha256 === this.#live?.hash && !this.#watcher.broken) return;
    this.#live = await upload(this.#api, bundle, { promote: true });
    this.#watcher.broken = false;
    const took = formatDuration(performance.now() - startedAt);
    const { workflows, warnings = [] } = await this.#api.get<WorkflowList>("/api/workflows");
    this.#warn(warnings);
    const listed = describeWorkflows(workflows);
    terminal.print(`${green("✓")} Deployed ${bold(this.#live.version)} ${dim(`in ${took}`)}`);
    if (listed !== this.#listed) terminal.print(listed);
    this.#listed = listed;
    this.#onLive?.();
  }

  /** Prints each warning once, however many saves repeat it. */
  #warn(warnings: string[]): void {
    for (const warning of warnings.filter((text) => !this.#warned.has(text))) {
      this.#warned.add(warning);
      this.#terminal.warn(warning);
    }
  }

  #fail(error: unknown): void {
    if (this.#stopped) return;
    this.#watcher.broken = true;
    const state = this.#live ? `Version ${this.#live.version} stays live.` : "Nothing new is deployed.";
    this.#terminal.note(`${red("✗")} ${messageOf(error)}\n\n${dim(`${state} Save a fix to try again.`)}`);
  }
}
