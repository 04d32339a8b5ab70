import { useCallback, useMemo, useState } from "react";
import type { Run, RunFilter } from "../client/index.ts";
import { type HookOptions, useSharedClient } from "./provider.ts";
import { type RunListPage, RunListStore } from "./run-list-store.ts";
import { useStable, useStore } from "./store.ts";

export interface RunsOptions<Id extends string = string> extends RunFilter<Id>, HookOptions {
  /** Default 10. */
  pageSize?: number;
  /** Keeps the first page up to date. Default true. */
  live?: boolean;
  /** Fetches the inputs and outputs over 16 KiB, which a list leaves out. Default true. */
  fetchOmitted?: boolean;
}

export interface RunsState<Input = unknown, Output = unknown> extends RunListPage {
  runs: ReadonlyArray<Run<Input, Output>>;
  /** Counts from 0, and goes back to 0 when the filter changes. */
  page: number;
  /** @example <button disabled={!list.hasMore} onClick={list.nextPage}>Older</button>; */
  nextPage(): void;
  /** @example <button disabled={list.page === 0} onClick={list.prevPage}>Newer</button>; */
  prevPage(): void;
  /** @example <button onClick={() => list.goToPage(0)}>Newest</button>; */
  goToPage(page: number): void;
  /** @example <button onClick={list.refresh}>Refresh</button>; */
  refresh(): Promise<void>;
}

/**
 * A page of runs, newest first.
 * @example
 * const list = useRuns({ workflowId: "process-order", pageSize: 20 });
 * const rows = list.runs.map((run) => <li key={run.id}>{run.status}</li>);
 */
export function useRuns<Input = unknown, Output = unknown>(options: RunsOptions = {}): RunsState<Input, Output> {
  const shared = useSharedClient(options);
  const { client: _client, pageSize = 10, live = true, fetchOmitted = true, ...filter } = options;
  const list = useStable({ filter, pageSize });
  const [position, setPosition] = useState({ list, shared, page: 0 });
  const page = position.list === list && position.shared === shared ? position.page : 0;
  const store = useMemo(
    () => new RunListStore(shared, { ...list, page, live, fetchOmitted }),
    [shared, list, page, live, fetchOmitted],
  );
  const state = useStore(store);

  const goToPage = useCallback(
    (wanted: number) => setPosition({ list, shared, page: Math.max(0, Math.floor(wanted) || 0) }),
    [list, shared],
  );
  const nextPage = useCallback(() => goToPage(state.hasMore ? page + 1 : page), [goToPage, state.hasMore, page]);
  const prevPage = useCallback(() => goToPage(page - 1), [goToPage, page]);
  const runs = state.runs as ReadonlyArray<Run<Input, Output>>;
  return { ...state, runs, page, nextPage, prevPage, goToPage, refresh: store.refresh };
}
