import type * as wire from "../protocol/wire/index.ts";
import { pause } from "./abort.ts";
import type { AnyClient } from "./client.ts";
import { StepwellError } from "./errors.ts";
import { endsRun } from "./records.ts";

/** Keeps the URL short enough for any proxy. */
const RUNS_PER_CONNECTION = 50;
const SHORTEST_CONNECTION_MS = 100;

export interface RunFollower {
  runId: string;
  /** The `seq` of the last frame delivered, or 0. The feed updates it. */
  after: number;
  onFrame(frame: wire.RunFrame): void;
  /** The run cannot be followed, now or later. */
  onError(error: unknown): void;
}

/** Sent in place of the frames of a run that is unknown, or that the reader may not see. */
export interface UnavailableFrame {
  type: "run.unavailable";
  runId: string;
  at: number;
  error: wire.ErrorCode;
  message: string;
}

/** One call of `follow`. A follower that stops and starts again is a new subscription, which old connections skip. */
interface Subscription {
  follower: RunFollower;
}

/** Follows many runs over one connection, as a browser has only six to a server. Each follower gets each frame once. */
export class SharedRunFeed {
  readonly #client: Pick<AnyClient, "events">;
  readonly #subscriptions = new Set<Subscription>();
  #connections: AbortController | undefined;
  #isStale = false;
  /** Resolves once the connections have had time to deliver, so that constant change cannot starve them. */
  #served: Promise<unknown> = Promise.resolve();

  constructor(client: Pick<AnyClient, "events">) {
    this.#client = client;
  }

  /** Follows until the run ends, or the returned function is called. */
  follow(follower: RunFollower): () => void {
    const subscription = { follower };
    this.#subscriptions.add(subscription);
    void this.#reconnectSoon();
    return () => {
      if (!this.#subscriptions.delete(subscription)) return;
      if (this.#subscriptions.size === 0) this.#connections?.abort();
      else void this.#reconnectSoon();
    };
  }

  /** Changes that come together, as when a page mounts, cost one new connection. */
  async #reconnectSoon(): Promise<void> {
    if (this.#isStale) return;
    this.#isStale = true;
    await Promise.all([this.#served, pause(0)]);
    this.#isStale = false;
    this.#connections?.abort();
    this.#connections = new AbortController();
    const { signal } = this.#connections;
    const byRun = new Map<string, Subscription[]>();
    for (const subscription of this.#subscriptions) {
      const { runId } = subscription.follower;
      byRun.set(runId, [...(byRun.get(runId) ?? []), subscription]);
    }
    const attempts: Array<Promise<unknown>> = [];
    for (const runs = [...byRun]; runs.length > 0; ) {
      const group = new Map(runs.splice(0, RUNS_PER_CONNECTION));
      attempts.push(new Promise((onAttempt) => this.#read(group, signal, onAttempt).then(onAttempt)));
    }
    this.#served = Promise.all(attempts).then(() => pause(SHORTEST_CONNECTION_MS));
  }

  /** Reads one connection, for `runs` only: a later follower may need frames that this connection has passed. */
  async #read(
    runs: Map<string, Subscription[]>,
    signal: AbortSignal,
    onAttempt: (outcome: unknown) => void,
  ): Promise<void> {
    const query = (): { run: string[] } => ({
      run: [...runs].map(([runId, all]) => `${Math.min(...all.map(({ follower }) => follower.after))}:${runId}`),
    });
    const fail = (runId: string, error: unknown): void => {
      for (const subscription of runs.get(runId) ?? []) {
        if (this.#subscriptions.delete(subscription)) subscription.follower.onError(error);
      }
      runs.delete(runId);
    };
    try {
      const options = { query, signal, onOpen: onAttempt, onRetry: onAttempt };
      const events = this.#client.events<wire.RunFrame | UnavailableFrame>("/api/runs/subscribe", options);
      for await (const { data: frame } of events) {
        if (frame.type === "run.unavailable") {
          fail(frame.runId, new StepwellError(frame.error, frame.message, { status: 404 }));
        } else {
          for (const subscription of runs.get(frame.runId) ?? []) this.#deliver(subscription, frame);
          if (endsRun(frame)) runs.delete(frame.runId);
        }
        if (runs.size === 0) return;
      }
    } catch (error) {
      if (!signal.aborted) for (const runId of runs.keys()) fail(runId, error);
    }
  }

  #deliver(subscription: Subscription, frame: wire.RunFrame): void {
    const { follower } = subscription;
    if (!this.#subscriptions.has(subscription) || frame.seq <= follower.after) return;
    if (endsRun(frame)) this.#subscriptions.delete(subscription);
    follower.after = frame.seq;
    // Decoding changes a frame in place, so each follower needs its own.
    follower.onFrame(structuredClone(frame));
  }
}
