import type { ListFrame, Run } from "@stepwell/sdk/wire";
import { messageOf } from "@stepwell/sdk/wire";
import { type Api, path } from "../connection/api.ts";
import { plural } from "../terminal/format.ts";
import { bold, cyan, dim } from "../terminal/style.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { markOf, preview } from "../watching/describe.ts";
import { describeEnd, framesOf } from "../watching/follow.ts";
import { Narrator } from "../watching/narrator.ts";

/** Nobody can read more, and a load test must not pay for a feed of each run. */
const RUNS_PER_SECOND = 20;
const OPEN_FEEDS = 100;
const REMEMBERED_RUNS = 10_000;

interface Told {
  /** The last frame that was printed. */
  seq: number;
  narrator: Narrator;
  done?: boolean;
}

/** Prints the steps, logs and console link of an environment's runs as they happen. */
export class Activity {
  readonly #api: Api;
  readonly #terminal: Terminal;
  readonly #signal: AbortSignal;
  readonly #since: number;
  readonly #told = new Map<string, Told>();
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
    setInterval(() => this.#renew(), 1_000).unref();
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

  /** Follows a run if nothing does yet. Resolves when it ends or its feed is given up. */
  async follow(run: Run): Promise<void> {
    const name = `${run.createdAt} ${run.id}`;
    const told = this.#told.get(name) ?? { seq: 0, narrator: new Narrator() };
    if (told.done || this.#feeds.has(name)) return;
    this.#told.set(name, told);
    if (this.#told.size > REMEMBERED_RUNS) this.#told.delete(this.#told.keys().next().value ?? "");
    if (this.#allowance-- <= 0) {
      told.done = true;
      this.#skipped++;
      return;
    }
    // The run that loses its feed gets a new one, from where it was, when it next changes.
    if (this.#feeds.size >= OPEN_FEEDS) this.#feeds.values().next().value?.abort();
    const feed = new AbortController();
    this.#feeds.set(name, feed);
    feed.signal.addEventListener("abort", () => this.#feeds.delete(name));
    // A run may be deleted while it is followed.
    await this.#tell(run, told, feed.signal).catch(() => {});
    feed.abort();
  }

  async #listen(onOpen: () => void): Promise<void> {
    const frames = this.#api.feed<ListFrame>("/api/runs/subscribe", { signal: this.#signal, onOpen: () => onOpen() });
    for await (const { type, run } of frames) if (type !== "run.deleted") void this.follow(run);
  }

  async #tell(run: Run, told: Told, signal: AbortSignal): Promise<void> {
    const prefix = cyan(run.id.slice(-6).replace(/\s/g, " ").padStart(6));
    const say = (text: string): void => this.#terminal.say(text.replace(/^/gm, `${prefix} `));
    if (told.seq === 0) say(`${markOf("running")} ${bold(run.workflowId)} ${dim(this.#api.runLink(run.id))}`);
    const lastEventId = told.seq > 0 ? String(told.seq) : undefined;
    for await (const frame of framesOf(this.#api, run.id, { signal, lastEventId })) {
      told.seq = frame.seq;
      const line = told.narrator.tell(frame, true);
      if (line !== undefined && frame.at >= this.#since) say(line.replace(/^/gm, "  "));
    }
    told.done = true;
    const ended = await this.#api.get<Run>(path`/api/runs/${run.id}`);
    say(`${describeEnd(ended)} ${preview(ended.output, 240)}`.trimEnd());
  }

  #renew(): void {
    if (this.#skipped > 0)
      this.#terminal.say(dim(`… and ${plural(this.#skipped, "more run")}. The console has them all.`));
    this.#skipped = 0;
    this.#allowance = RUNS_PER_SECOND;
  }
}
