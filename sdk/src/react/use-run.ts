import { useEffect, useMemo, useRef } from "react";
import type { RunError } from "../client/index.ts";
import { type HookOptions, useSharedClient } from "./provider.ts";
import { type RunState, RunStore, type RunStoreOptions } from "./run-store.ts";
import { useStore } from "./store.ts";

export const DEFAULT_MAX_LOGS = 1_000;

export interface RunLogsOptions extends HookOptions {
  /** How many of the latest lines to keep. Default 1,000. */
  maxLogs?: number;
}

export interface RunOptions<Output = unknown> extends RunLogsOptions {
  /** Called once, even if the run had completed before the hook saw it. */
  onComplete?: (output: Output) => void;
  /** Called once, when the run has failed or was cancelled. */
  onFail?: (error: RunError) => void;
}

export interface RunLogs extends Pick<RunState, "logs" | "status" | "error"> {
  /** @example <button onClick={useRunLogs(runId).clear}>Clear</button>; */
  clear(): void;
}

export interface RunStream<Chunk> extends Pick<RunState, "status" | "error" | "isTerminal"> {
  /** The chunks so far. Those of a failed attempt are removed. */
  chunks: readonly Chunk[];
}

type RunId = string | null | undefined;

/**
 * Follows a run from its beginning. With no id it does nothing.
 * @example
 * const { isActive, progress, output } = useRun<number>(runId);
 * const view = isActive ? <progress value={progress?.current} max={progress?.total} /> : <p>{output} imported</p>;
 */
export function useRun<Output = unknown>(runId: RunId, options: RunOptions<Output> = {}): RunState<Output> {
  return useRunState(useRunStore(runId, options, { maxLogs: options.maxLogs ?? DEFAULT_MAX_LOGS }), options);
}

/**
 * Follows a run's log.
 * @example
 * const lines = useRunLogs(runId, { maxLogs: 100 }).logs.map((line) => <li key={line.seq}>{line.message}</li>);
 */
export function useRunLogs(runId: RunId, options: RunLogsOptions = {}): RunLogs {
  const store = useRunStore(runId, options, { maxLogs: options.maxLogs ?? DEFAULT_MAX_LOGS });
  const { logs, status, error } = useStore(store);
  return { logs, status, error, clear: store.clearLogs };
}

/**
 * Follows what the run writes to `ctx.stream(name)`.
 * @example const answer = useRunStream<string>(runId, "answer").chunks.join("");
 */
export function useRunStream<Chunk = unknown>(runId: RunId, name: string, options: HookOptions = {}): RunStream<Chunk> {
  const { chunks, status, error, isTerminal } = useStore(useRunStore(runId, options, { maxLogs: 0, stream: name }));
  return { chunks: chunks as readonly Chunk[], status, error, isTerminal };
}

export function useRunStore(runId: RunId, options: HookOptions, settings: RunStoreOptions): RunStore {
  const shared = useSharedClient(options);
  const { maxLogs, stream, status, followSuccessor } = settings;
  return useMemo(
    () => new RunStore(shared, runId || null, { maxLogs, stream, status, followSuccessor }),
    [shared, runId, maxLogs, stream, status, followSuccessor],
  );
}

export function useRunState<Output>(store: RunStore, { onComplete, onFail }: RunOptions<Output>): RunState<Output> {
  const state = useStore(store) as RunState<Output>;
  const announced = useRef<string | null>(null);
  useEffect(() => {
    if (!state.isTerminal || announced.current === state.runId) return;
    announced.current = state.runId;
    if (state.error) onFail?.(state.error);
    else onComplete?.(state.output as Output);
  });
  return state;
}
