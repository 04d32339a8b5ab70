import { matchesFilter } from "../client/filter.ts";
import type { ListFrame, Run, RunFilter } from "../client/index.ts";
import type { SharedClient } from "./provider.ts";
import { asError, Store } from "./store.ts";

/** However fast runs arrive, a list is read again no more often than this. */
const RELOAD_GAP_MS = 150;

export interface RunListRequest {
  filter: RunFilter;
  page: number;
  pageSize: number;
  live: boolean;
  fetchOmitted: boolean;
}

export interface RunListPage {
  runs: readonly Run[];
  hasMore: boolean;
  /** True until this page has been read once. */
  isLoading: boolean;
  error: Error | null;
}

/** One page of runs. A change to a run on it is patched in, and a change of which runs are on it reloads it. */
export class RunListStore extends Store<RunListPage> {
  readonly #shared: SharedClient;
  readonly #request: RunListRequest;
  #page: RunListPage = { runs: [], hasMore: false, isLoading: true, error: null };
  #load: AbortController | undefined;
  #reload: ReturnType<typeof setTimeout> | undefined;
  /** Frames that arrived during a load. They are applied afterwards, as the loaded page may be older. */
  #heldFrames = new Map<string, ListFrame>();
  #isStale = false;
  /** Runs fetched for the values that the list leaves out. */
  #fullRuns = new Map<string, Run>();
  #fetching: Promise<void> = Promise.resolve();
  #isStarted = false;

  constructor(shared: SharedClient, request: RunListRequest) {
    super();
    this.#shared = shared;
    this.#request = request;
  }

  readonly refresh = async (): Promise<void> => {
    const { filter, page, pageSize } = this.#request;
    this.#load?.abort();
    this.#load = new AbortController();
    this.#isStale = false;
    const { signal } = this.#load;
    try {
      const query = { ...filter, limit: pageSize, offset: page * pageSize || undefined, signal };
      const { runs, nextCursor } = await this.#shared.client.runs.list(query);
      if (signal.aborted) return;
      this.#page = { runs, hasMore: nextCursor !== null, isLoading: false, error: null };
    } catch (error) {
      if (signal.aborted) return;
      this.#page = { ...this.#page, isLoading: false, error: asError(error) };
    }
    this.#load = undefined;
    for (const frame of this.#heldFrames.values()) this.#apply(frame);
    this.#heldFrames.clear();
    if (this.#isStale) this.#reloadSoon();
    this.#fetchOmitted();
    this.publish();
  };

  protected start(): () => void {
    const { filter, live, page } = this.#request;
    this.#isStarted = true;
    void this.refresh();
    // The feed is not filtered by status, or it would not report a run that leaves that status.
    const unwatch =
      live && page === 0
        ? this.#shared.listFeed.watch({
            scope: { workflowId: filter.workflowId, labels: filter.labels },
            onOpen: () => this.#reloadSoon(),
            onFrame: (frame) => (this.#load ? this.#heldFrames.set(frame.runId, frame) : this.#apply(frame)),
            onError: (error) => {
              this.#page = { ...this.#page, error: asError(error) };
              this.changed();
            },
          })
        : undefined;
    return () => {
      this.#isStarted = false;
      unwatch?.();
      this.#load?.abort();
      clearTimeout(this.#reload);
      this.#reload = undefined;
    };
  }

  protected snapshot(): RunListPage {
    const runs = this.#page.runs.map((run) => {
      const full = this.#fullRunOf(run);
      return full ? { ...run, input: full.input, output: full.output, omitted: undefined } : run;
    });
    return { ...this.#page, runs };
  }

  #apply({ type, run }: ListFrame): void {
    const { runs, hasMore } = this.#page;
    const belongs = type !== "run.deleted" && matchesFilter(run, this.#request.filter);
    const index = runs.findIndex(({ id }) => id === run.id);
    if (index >= 0 && belongs) {
      this.#page = { ...this.#page, runs: runs.with(index, run) };
      this.#fetchOmitted();
      this.changed();
    } else if (index >= 0 || (belongs && (!hasMore || run.createdAt >= (runs.at(-1)?.createdAt ?? 0)))) {
      this.#reloadSoon();
    } else if (hasMore && !belongs && (type === "run.deleted" || this.#request.filter.status)) {
      // This run may have been the only one on the next page, which would change `hasMore`.
      this.#reloadSoon();
    }
  }

  #reloadSoon(): void {
    this.#reload ??= setTimeout(() => {
      this.#reload = undefined;
      if (this.#load) this.#isStale = true;
      else void this.refresh();
    }, RELOAD_GAP_MS);
  }

  #fullRunOf(run: Run): Run | undefined {
    const full = run.omitted?.length ? this.#fullRuns.get(run.id) : undefined;
    return run.status === "completed" && full?.status !== "completed" ? undefined : full;
  }

  /** Fetches the values that the list left out, one at a time as each may be large. On failure `omitted` stays. */
  #fetchOmitted(): void {
    if (!this.#request.fetchOmitted) return;
    this.#fetching = this.#fetching.then(async () => {
      const { runs } = this.#page;
      this.#fullRuns = new Map([...this.#fullRuns].filter(([id]) => runs.some((run) => run.id === id)));
      for (const run of runs) {
        if (!this.#isStarted || !run.omitted?.length || this.#fullRunOf(run)) continue;
        const full = await this.#shared.client.runs.get(run.id).catch(() => {});
        if (full) this.#fullRuns.set(run.id, full);
        this.changed();
      }
    });
  }
}
