import type { LogLine, Progress, RunError, RunFrame, RunStatus, WaitingOn } from "../client/index.ts";
import { decodeRecord, endsRun } from "../client/records.ts";
import { isStreamFrame, StreamChunks } from "../client/run-stream.ts";
import { runPath } from "../client/runs.ts";
import type { RunFollower } from "../client/shared-run-feed.ts";
import { hasEnded } from "../protocol/values/run-status.ts";
import type * as wire from "../protocol/wire/index.ts";
import type { SharedClient } from "./provider.ts";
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
  /** The status in the trigger's response, shown until the feed's first frame. */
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

type RunFields = Pick<RunState, "runId" | "status" | "output" | "error" | "progress" | "waitingOn">;

/** The state of one run, built from the frames of its feed. */
export class RunStore extends Store<RunState & { chunks: readonly unknown[] }> {
  readonly #shared: SharedClient;
  readonly #options: RunStoreOptions;
  readonly #stream = new StreamChunks<unknown>();
  #fields: RunFields;
  #logs: LogLine[] = [];
  #snapshotArrays: { logs?: readonly LogLine[]; chunks?: readonly unknown[] } = {};
  /** Absent once the feed has ended. It keeps the feed's position while the store is stopped. */
  #follower: RunFollower | undefined;
  #unfollow: (() => void) | undefined;
  /** Applies frames in order, also when a frame must first fetch an omitted value. */
  #applied: Promise<void> = Promise.resolve();

  constructor(shared: SharedClient, runId: string | null, options: RunStoreOptions) {
    super();
    this.#shared = shared;
    this.#options = options;
    // An ended status is held back until its frame arrives with the output or error.
    const status = options.status && hasEnded(options.status) ? "running" : (options.status ?? null);
    this.#fields = { runId, status, output: undefined, error: null, progress: null, waitingOn: null };
    this.#follower = runId === null ? undefined : this.#followerOf(runId);
  }

  readonly clearLogs = (): void => {
    this.#logs = [];
    this.#snapshotArrays.logs = undefined;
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
    const { runId, status, error } = this.#fields;
    const isTerminal = status !== null && hasEnded(status);
    this.#snapshotArrays.logs ??= this.#logs.slice(Math.max(0, this.#logs.length - this.#options.maxLogs));
    this.#snapshotArrays.chunks ??= [...this.#stream.chunks];
    return {
      ...this.#fields,
      logs: this.#snapshotArrays.logs,
      chunks: this.#snapshotArrays.chunks,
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
    this.#unfollow = this.#follower ? this.#shared.runFeed.follow(this.#follower) : () => {};
  }

  #followerOf(runId: string): RunFollower {
    const onError = (error: unknown): void => {
      this.#fields.error = asError(error);
      this.changed();
    };
    const onFrame = (frame: wire.RunFrame): void => {
      if (endsRun(frame)) this.#follower = undefined;
      this.#applied = this.#applied
        .then(async () => this.#apply(await this.#withOmittedValues(decodeRecord(frame))))
        .catch(onError);
    };
    return { runId, after: 0, onFrame, onError };
  }

  /** Fetches the large value that the feed left out of a frame. */
  async #withOmittedValues(frame: RunFrame): Promise<RunFrame> {
    const { client } = this.#shared;
    if (frame.type === "run.completed" && frame.omitted?.length) {
      return { ...frame, output: await client.runs.result(frame.runId) };
    }
    if (frame.type === "stream.chunk" && frame.omitted?.length && frame.name === this.#options.stream) {
      const path = runPath(frame.runId, "streams", frame.name);
      for await (const { data } of client.events<wire.RunFrame>(path, { lastEventId: String(frame.seq - 1) })) {
        return data.seq === frame.seq ? decodeRecord(data) : frame;
      }
    }
    return frame;
  }

  #apply(frame: RunFrame): void {
    const fields = this.#fields;
    if ("supersededBy" in frame && frame.supersededBy && this.#options.followSuccessor) {
      if (!endsRun(frame)) return;
      this.#fields = { ...fields, runId: frame.supersededBy, status: "queued", progress: null, waitingOn: null };
      this.#logs = [];
      this.#snapshotArrays.logs = undefined;
      this.#follower = this.#followerOf(frame.supersededBy);
      if (this.#unfollow) this.#follow();
    } else if (frame.type === "log") {
      if (this.#options.maxLogs === 0) return;
      const { type: _type, runId: _runId, ...line } = frame;
      this.#logs.push(line);
      if (this.#logs.length > 2 * this.#options.maxLogs) this.#logs = this.#logs.slice(-this.#options.maxLogs);
      this.#snapshotArrays.logs = undefined;
    } else if (frame.type === "progress") {
      fields.progress = { current: frame.current, total: frame.total, message: frame.message };
    } else if (isStreamFrame(frame)) {
      if (frame.name !== this.#options.stream) return;
      this.#stream.apply(frame);
      this.#snapshotArrays.chunks = undefined;
    } else if (frame.type.startsWith("run.")) {
      fields.status = STATUS_AFTER[frame.type] ?? fields.status ?? "queued";
      fields.waitingOn = "waitingOn" in frame ? frame.waitingOn : null;
      fields.error = ("error" in frame && frame.error) || null;
      if (frame.type === "run.completed") fields.output = frame.output;
    } else {
      return;
    }
    this.changed();
  }
}
