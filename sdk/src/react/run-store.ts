import type { LogLine, Progress, RunError, RunFrame, RunStatus, WaitingOn } from "../client/index.ts";
import { decoded, endsRun, hasEnded } from "../client/records.ts";
import { isStreamFrame, StreamChunks } from "../client/run-stream.ts";
import { runPath } from "../client/runs.ts";
import type { RunFollower } from "../client/shared-run-feed.ts";
import type * as wire from "../protocol/wire/index.ts";
import type { Platform } from "./provider.ts";
import { asError, Store } from "./store.ts";

export interface RunState<Output = unknown> {
  runId: string | null;
  /** `null` with no run, and until its first frame. */
  status: RunStatus | null;
  isLoading: boolean;
  isQueued: boolean;
  isRunning: boolean;
  isWaiting: boolean;
  isStopping: boolean;
  isCompleted: boolean;
  isFailed: boolean;
  isCancelled: boolean;
  /** Started or queued, and not ended. */
  isActive: boolean;
  isTerminal: boolean;
  output: Output | undefined;
  /** Why the run failed or was cancelled, or why it cannot be read. */
  error: RunError | null;
  progress: Progress | null;
  waitingOn: WaitingOn | null;
  logs: readonly LogLine[];
}

export interface RunStoreOptions {
  maxLogs: number;
  /** The stream whose chunks to keep. */
  stream?: string;
  /** What the trigger answered, to show until the feed says more. */
  status?: RunStatus;
  /** Moves on to the run that supersedes this one. */
  followSuccessor?: boolean;
}

const STATUS_AFTER: Partial<Record<RunFrame["type"], RunStatus>> = {
  "run.queued": "queued",
  "run.started": "running",
  "run.running": "running",
  "run.waiting": "waiting",
  "run.stopping": "stopping",
  "run.completed": "completed",
  "run.failed": "failed",
  "run.cancelled": "cancelled",
};

type Facts = Pick<RunState, "runId" | "status" | "output" | "error" | "progress" | "waitingOn">;

/** One run, as its feed has told it so far. */
export class RunStore extends Store<RunState & { chunks: readonly unknown[] }> {
  readonly #platform: Platform;
  readonly #options: RunStoreOptions;
  readonly #stream = new StreamChunks<unknown>();
  #facts: Facts;
  #logs: LogLine[] = [];
  #shown: { logs?: readonly LogLine[]; chunks?: readonly unknown[] } = {};
  /** Absent once there is nothing more to read. It holds the place while the store is stopped. */
  #follower: RunFollower | undefined;
  #unfollow: (() => void) | undefined;
  /** Frames wait here behind one whose value has to be fetched. */
  #applied: Promise<void> = Promise.resolve();

  constructor(platform: Platform, runId: string | null, options: RunStoreOptions) {
    super();
    this.#platform = platform;
    this.#options = options;
    // An ended status would come before the output or error that belongs with it.
    const status = options.status && hasEnded(options.status) ? "running" : (options.status ?? null);
    this.#facts = { runId, status, output: undefined, error: null, progress: null, waitingOn: null };
    this.#follower = runId === null ? undefined : this.#followerOf(runId);
  }

  readonly clearLogs = (): void => {
    this.#logs = [];
    this.#shown.logs = undefined;
    this.publish();
  };

  protected start(): () => void {
    this.#follow();
    return () => {
      this.#unfollow?.();
      this.#unfollow = undefined;
    };
  }

  protected snapshot(): RunState & { chunks: readonly unknown[] } {
    const { runId, status, error } = this.#facts;
    const isTerminal = status !== null && hasEnded(status);
    this.#shown.logs ??= this.#logs.slice(Math.max(0, this.#logs.length - this.#options.maxLogs));
    this.#shown.chunks ??= [...this.#stream.chunks];
    return {
      ...this.#facts,
      logs: this.#shown.logs,
      chunks: this.#shown.chunks,
      isLoading: runId !== null && status === null && error === null,
      isQueued: status === "queued",
      isRunning: status === "running",
      isWaiting: status === "waiting",
      isStopping: status === "stopping",
      isCompleted: status === "completed",
      isFailed: status === "failed",
      isCancelled: status === "cancelled",
      isActive: status !== null && !isTerminal,
      isTerminal,
    };
  }

  #follow(): void {
    this.#unfollow = this.#follower ? this.#platform.runFeed.follow(this.#follower) : () => {};
  }

  #followerOf(runId: string): RunFollower {
    const onError = (error: unknown): void => {
      this.#facts.error = asError(error);
      this.changed();
    };
    const onFrame = (frame: wire.RunFrame): void => {
      if (endsRun(frame)) this.#follower = undefined;
      this.#applied = this.#applied.then(async () => this.#apply(await this.#whole(decoded(frame)))).catch(onError);
    };
    return { runId, after: 0, onFrame, onError };
  }

  /** The feed leaves out large values. */
  async #whole(frame: RunFrame): Promise<RunFrame> {
    const { client } = this.#platform;
    if (frame.type === "run.completed" && frame.omitted?.length) {
      return { ...frame, output: await client.runs.result(frame.runId) };
    }
    if (frame.type === "stream.chunk" && frame.omitted?.length && frame.name === this.#options.stream) {
      const path = runPath(frame.runId, "streams", frame.name);
      for await (const { data } of client.events<wire.RunFrame>(path, { lastEventId: String(frame.seq - 1) })) {
        return data.seq === frame.seq ? decoded(data) : frame;
      }
    }
    return frame;
  }

  #apply(frame: RunFrame): void {
    const facts = this.#facts;
    if ("supersededBy" in frame && frame.supersededBy && this.#options.followSuccessor) {
      if (!endsRun(frame)) return;
      this.#facts = { ...facts, runId: frame.supersededBy, status: "queued", progress: null, waitingOn: null };
      this.#logs = [];
      this.#shown.logs = undefined;
      this.#follower = this.#followerOf(frame.supersededBy);
      if (this.#unfollow) this.#follow();
    } else if (frame.type === "log") {
      if (this.#options.maxLogs === 0) return;
      const { type: _type, runId: _runId, ...line } = frame;
      this.#logs.push(line);
      if (this.#logs.length > 2 * this.#options.maxLogs) this.#logs = this.#logs.slice(-this.#options.maxLogs);
      this.#shown.logs = undefined;
    } else if (frame.type === "progress") {
      facts.progress = { current: frame.current, total: frame.total, message: frame.message };
    } else if (isStreamFrame(frame)) {
      if (frame.name !== this.#options.stream) return;
      this.#stream.apply(frame);
      this.#shown.chunks = undefined;
    } else if (frame.type.startsWith("run.")) {
      facts.status = STATUS_AFTER[frame.type] ?? facts.status ?? "queued";
      facts.waitingOn = "waitingOn" in frame ? frame.waitingOn : null;
      facts.error = ("error" in frame && frame.error) || null;
      if (frame.type === "run.completed") facts.output = frame.output;
    } else {
      return;
    }
    this.changed();
  }
}
