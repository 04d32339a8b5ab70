import { useCallback, useMemo } from "react";
import { onAbort } from "../client/abort.ts";
import type { RunHandle, TriggerOptions } from "../client/index.ts";
import { endsRun } from "../client/records.ts";
import type { TriggerArguments } from "../client/workflow-types.ts";
import { CurrentRunStore } from "./current-run-store.ts";
import { type SharedClient, useSharedClient } from "./provider.ts";
import type { RunState } from "./run-store.ts";
import { useStable, useStore } from "./store.ts";
import { DEFAULT_MAX_LOGS, type RunOptions, useRunState, useRunStore } from "./use-run.ts";

export interface WorkflowOptions<Output = unknown> extends RunOptions<Output> {
  /** The run to show at first. */
  initialRunId?: string;
  /** With no `initialRunId`, shows the workflow's newest unfinished run, as after a reload. Default true. */
  autoResume?: boolean;
  /** Moves on to each new run of the workflow that this client can see, whoever started it. Default true. */
  followLatest?: boolean;
  /** Labels for each run that the hook starts. It resumes or follows only runs that have them. */
  labels?: Record<string, string>;
}

export interface WorkflowState<Input = unknown, Output = unknown> extends RunState<Output> {
  /**
   * Starts a run and shows it. A refusal is thrown, and is also shown as `error`.
   * @example <button onClick={() => importer.trigger({ csv })}>Import</button>;
   */
  trigger(...args: TriggerArguments<Input, TriggerOptions>): Promise<RunHandle<Output>>;
  /**
   * The output of the run that this call started, whichever run the hook shows by then.
   * @example const count = await importer.triggerAndWait({ csv });
   */
  triggerAndWait(...args: TriggerArguments<Input, TriggerOptions>): Promise<Output>;
  isTriggering: boolean;
  /**
   * Stops showing the run, without cancelling it.
   * @example <button onClick={importer.reset}>Start over</button>;
   */
  reset(): void;
}

/**
 * Starts runs of a workflow, and follows the current one.
 * @example
 * function Import({ csv }: { csv: string }) {
 *   const { trigger, isActive, progress } = useWorkflow<{ csv: string }, number>("import-contacts");
 *   if (isActive) return <progress value={progress?.current} max={progress?.total} />;
 *   return <button onClick={() => trigger({ csv })}>Import</button>;
 * }
 */
export function useWorkflow<Input = unknown, Output = unknown>(
  workflowId: string,
  options: WorkflowOptions<Output> = {},
): WorkflowState<Input, Output> {
  const shared = useSharedClient(options);
  const { initialRunId, autoResume = true, followLatest = true, maxLogs = DEFAULT_MAX_LOGS } = options;
  const scope = useStable({ workflowId, labels: options.labels });
  const store = useMemo(
    () => new CurrentRunStore(shared, scope, { initialRunId, autoResume, followLatest }),
    [shared, scope, initialRunId, autoResume, followLatest],
  );
  const { runId, status, isTriggering, error } = useStore(store);
  const state = useRunState(useRunStore(runId, options, { maxLogs, status, followSuccessor: true }), options);

  const trigger = useCallback(
    (input?: Input, settings?: TriggerOptions) => store.trigger(input, settings) as Promise<RunHandle<Output>>,
    [store],
  );
  const triggerAndWait = useCallback(
    async (input?: Input, settings: TriggerOptions = {}) => {
      const { id } = await store.trigger(input, settings);
      return shared.client.runs.result<Output>(await waitForLastRun(shared, id, settings.signal), settings);
    },
    [store, shared],
  );
  return { ...state, error: error ?? state.error, isTriggering, trigger, triggerAndWait, reset: store.reset };
}

/** Waits on the shared feed for a run, and any that supersede it, to end. `result()` would hold a connection. */
function waitForLastRun({ runFeed }: SharedClient, firstId: string, signal: AbortSignal | undefined): Promise<string> {
  let unfollow = (): void => {};
  let release = (): void => {};
  return new Promise<string>((resolve, reject) => {
    signal?.throwIfAborted();
    release = onAbort(signal, () => reject(signal?.reason));
    const follow = (runId: string): void => {
      unfollow = runFeed.follow({
        runId,
        after: 0,
        onError: reject,
        onFrame(frame) {
          if (frame.type === "run.cancelled" && frame.supersededBy) follow(frame.supersededBy);
          else if (endsRun(frame)) resolve(runId);
        },
      });
    };
    follow(firstId);
  }).finally(() => {
    unfollow();
    release();
  });
}
