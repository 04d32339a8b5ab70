import { type ListFrame, messageOf, type Run } from "@stepwell/sdk/wire";
import { LRUCache } from "lru-cache";
import { type Api, path } from "../connection/api.ts";
import { plural } from "../terminal/format.ts";
import { bold, cyan, dim } from "../terminal/style.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { markOf, preview } from "../watching/describe.ts";
import { describeEnd, framesOf } from "../watching/follow.ts";
import { FrameFormatter } from "../watching/frame-formatter.ts";

/** Nobody can read more runs than this, and a load test must not pay for a feed of each run. */
const RUNS_PER_SECOND = 20;
const OPEN_FEEDS = 100;
const REMEMBERED_RUNS = 10_000;

interface PrintState {
  /** The last frame that was printed. */
  seq: number;
  formatter: FrameFormatter;
  done?: boolean;
}

/** Prints the steps, logs and console link of an environment's runs as they happen. */
export class RunPrinter {
  readonly #api: Api;
  readonly #terminal: Terminal;
  readonly #signal: AbortSignal;
  readonly #since: number;
  readonly #states = new LRUCache<string, PrintState>({ max: REMEMBERED_RUNS });
  /** Oldest first. */
  readonly #feeds = new Map<string, AbortController>();
  #allowance = RUNS_PER_SECOND;
  #skipped = 0;

  constructor(api: Api, terminal: Terminal, since: number, signal: AbortSignal) {
    this.#api = api;
    this.#terminal = terminal;
    this.#since = since;
    this.#signal = signal;
  }

  /** Resolves once no new run can be missed. */
  start(): Promise<void> {
    setInterval(() => this.#resetAllowance(), 1_000).unref();
    this.#signal.addEventListener("abort", () => {
      for (const feed of this.#feeds.values()) feed.abort();
    });
    return new Promise((opened) => {
      this.#listen(opened).catch((error: unknown) => {
        if (!this.#signal.aborted) this.#terminal.warn(`Runs are no longer shown here: ${messageOf(error)}`);
        opened();
      });
    });
  }

  /** Follows a run, unless it is followed already. Resolves when the run ends or its feed is closed. */
  async follow(run: Run): Promise<void> {
    const name = `${run.createdAt} ${run.id}`;
    const state = this.#states.get(name) ?? { seq: 0, formatter: new FrameFormatter() };
    if (state.done || this.#feeds.has(name)) return;
    this.#states.set(name, state);
    if (this.#allowance-- <= 0) {
      state.done = true;
      this.#skipped++;
      return;
    }
    // The run that loses its feed gets a new feed, from the same frame, when it next changes.
    if (this.#feeds.size >= OPEN_FEEDS) this.#feeds.values().next().value?.abort();
    const feed = new AbortController();
    this.#feeds.set(name, feed);
    feed.signal.addEventListener("abort", () => this.#feeds.delete(name));
    // A run may be deleted while it is followed.
    await this.#print(run, state, feed.signal).catch(() => {});
    feed.abort();
  }

  async #listen(onOpen: () => void): Promise<void> {
    const frames = this.#api.feed<ListFrame>("/api/runs/subscribe", { signal: this.#signal, onOpen: () => onOpen() });
    for await (const { type, run } of frames) if (type !== "run.deleted") void this.follow(run);
  }

  async #print(run: Run, state: PrintState, signal: AbortSignal): Promise<void> {
    const prefix = cyan(run.id.slice(-6).replace(/\s/g, " ").padStart(6));
    const print = (text: string): void => this.#terminal.print(text.replace(/^/gm, `${prefix} `));
    if (state.seq === 0) print(`${markOf("running")} ${bold(run.workflowId)} ${dim(this.#api.runLink(run.id))}`);
    const lastEventId = state.seq > 0 ? String(state.seq) : undefined;
    for await (const frame of framesOf(this.#api, run.id, { signal, lastEventId })) {
      state.seq = frame.seq;
      const line = state.formatter.format(frame, true);
      if (line !== undefined && frame.at >= this.#since) print(line.replace(/^/gm, "  "));
    }
    state.done = true;
    const ended = await this.#api.get<Run>(path`/api/runs/${run.id}`);
    print(`${describeEnd(ended)} ${preview(ended.output, 240)}`.trimEnd());
  }

  #resetAllowance(): void {
    if (this.#skipped > 0)
      this.#terminal.print(dim(`… and ${plural(this.#skipped, "more run")}. The console has them all.`));
    this.#skipped = 0;
    this.#allowance = RUNS_PER_SECOND;
  }
}
