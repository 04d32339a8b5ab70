import type { Run, RunError, RunHandle, RunStatus, TriggerOptions } from "../client/index.ts";
import type { SharedClient } from "./provider.ts";
import { asError, Store } from "./store.ts";

interface WorkflowScope {
  workflowId: string;
  labels: Record<string, string> | undefined;
}

interface FollowOptions {
  initialRunId: string | undefined;
  autoResume: boolean;
  followLatest: boolean;
}

interface CurrentRun {
  runId: string | null;
  status?: RunStatus;
  isTriggering: boolean;
  /** Why the last trigger was refused. */
  error: (Error & RunError) | null;
}

const UNFINISHED: RunStatus[] = ["queued", "running", "waiting", "stopping"];

/** Decides which run `useWorkflow` shows. A slow response never replaces the result of a later trigger or reset. */
export class CurrentRunStore extends Store<CurrentRun> {
  readonly #shared: SharedClient;
  readonly #scope: WorkflowScope;
  readonly #options: FollowOptions;
  #current: CurrentRun;
  /** Counts triggers and resets. */
  #actions = 0;
  /** When the newest run known was created, by the server's clock. */
  #newestAt = 0;

  constructor(shared: SharedClient, scope: WorkflowScope, options: FollowOptions) {
    super();
    this.#shared = shared;
    this.#scope = scope;
    this.#options = options;
    this.#current = { runId: options.initialRunId ?? null, isTriggering: false, error: null };
  }

  async trigger(input: unknown, options: TriggerOptions = {}): Promise<RunHandle> {
    const action = ++this.#actions;
    const { workflowId, labels } = this.#scope;
    this.#set({ isTriggering: true, error: null });
    try {
      const settings = { ...options, labels: labels ? { ...labels, ...options.labels } : options.labels };
      const handle = await this.#shared.client.trigger(workflowId, input, settings);
      if (action === this.#actions) {
        this.#show(handle.run);
        this.#set({ isTriggering: false });
      }
      return handle;
    } catch (error) {
      if (action === this.#actions) this.#set({ isTriggering: false, error: asError(error) });
      throw error;
    }
  }

  readonly reset = (): void => {
    this.#actions++;
    this.#set({ runId: null, status: undefined, isTriggering: false, error: null });
  };

  protected snapshot(): CurrentRun {
    return this.#current;
  }

  protected start(): () => void {
    const controller = new AbortController();
    const { signal } = controller;
    const newest = async (status?: RunStatus[]): Promise<Run | undefined> => {
      // Errors are ignored, so that the hook works with an access token that may trigger but not list.
      const page = await this.#shared.client.runs.list({ ...this.#scope, status, limit: 1, signal }).catch(() => {});
      return page?.runs[0];
    };
    if (this.#options.autoResume && this.#current.runId === null) {
      void newest(UNFINISHED).then((run) => {
        if (run && this.#actions === 0 && this.#current.runId === null) this.#show(run);
      });
    }
    if (!this.#options.followLatest) return () => controller.abort();

    const baseline = newest().then((run) => {
      this.#newestAt = Math.max(this.#newestAt, run?.createdAt ?? 0);
    });
    const consider = async (run: Run | undefined): Promise<void> => {
      await baseline;
      if (run && run.createdAt > this.#newestAt && !signal.aborted) this.#show(run);
    };
    const unwatch = this.#shared.listFeed.watch({
      scope: this.#scope,
      onOpen: () => void newest().then(consider),
      onFrame: ({ type, run }) => type !== "run.deleted" && void consider(run),
    });
    return () => {
      controller.abort();
      unwatch();
    };
  }

  #show(run: Run): void {
    this.#newestAt = Math.max(this.#newestAt, run.createdAt);
    if (run.id !== this.#current.runId) this.#set({ runId: run.id, status: run.status, error: null });
  }

  #set(change: Partial<CurrentRun>): void {
    this.#current = { ...this.#current, ...change };
    this.publish();
  }
}
