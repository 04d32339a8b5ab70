import { useMemo, useState } from "react";
import { hasCode } from "../client/errors.ts";
import type { Client, Run, RunHandle, Step } from "../client/index.ts";
import { type HookOptions, useSharedClient } from "./provider.ts";
import { asError } from "./store.ts";

interface Actions {
  /** @example const again = await actions.retrigger(runId); */
  retrigger(runId: string): Promise<RunHandle>;
  /** @example await actions.cancel(runId); */
  cancel(runId: string): Promise<Run>;
  /** @example await actions.deleteRun(runId); */
  deleteRun(runId: string): Promise<void>;
  /**
   * `null` if there is no such run.
   * @example const run = await actions.getRun(runId);
   */
  getRun(runId: string): Promise<Run | null>;
  /**
   * All of a run's steps, oldest first, with their outputs whatever the size.
   * @example const steps = await actions.getSteps(runId);
   */
  getSteps(runId: string): Promise<Step[]>;
}

export interface RunActions extends Actions {
  /** True while any action is pending. */
  isLoading: boolean;
  /** What an action last threw, until the next one begins. */
  error: Error | null;
}

/**
 * Actions on runs, with their loading and error state.
 * @example
 * const { cancel, isLoading } = useRunActions();
 * const button = <button disabled={isLoading} onClick={() => cancel(runId)}>Cancel</button>;
 */
export function useRunActions(options: HookOptions = {}): RunActions {
  const { client } = useSharedClient(options);
  const [pending, setPending] = useState(0);
  const [error, setError] = useState<Error | null>(null);
  const actions = useMemo((): Actions => {
    const tracked =
      <Result>(action: (runId: string) => Promise<Result>) =>
      async (runId: string): Promise<Result> => {
        setPending((count) => count + 1);
        setError(null);
        try {
          return await action(runId);
        } catch (thrown) {
          setError(asError(thrown));
          throw thrown;
        } finally {
          setPending((count) => count - 1);
        }
      };
    return {
      retrigger: tracked((runId) => client.runs.retrigger(runId)),
      cancel: tracked((runId) => client.runs.cancel(runId)),
      deleteRun: tracked((runId) => client.runs.delete(runId)),
      getRun: tracked((runId) => findRun(client, runId)),
      getSteps: tracked((runId) => allSteps(client, runId)),
    };
  }, [client]);
  return { ...actions, isLoading: pending > 0, error };
}

async function findRun(client: Client, runId: string): Promise<Run | null> {
  try {
    return await client.runs.get(runId);
  } catch (error) {
    if (hasCode(error, "not_found")) return null;
    throw error;
  }
}

async function allSteps(client: Client, runId: string): Promise<Step[]> {
  const steps: Step[] = [];
  for (let cursor: string | null | undefined; cursor !== null; ) {
    const page = await client.runs.steps(runId, { cursor, limit: 1_000 });
    for (const step of page.steps) {
      steps.push(step.omitted?.length && step.kind === "step" ? await client.runs.step(runId, step.address) : step);
    }
    cursor = page.nextCursor;
  }
  return steps;
}
