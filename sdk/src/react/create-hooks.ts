import type { AnyClient, AnyWorkflows, Client, WorkflowId, WorkflowInput, WorkflowOutput } from "../client/index.ts";
import type { RunState } from "./run-store.ts";
import { type RunOptions, useRun, useRunLogs, useRunStream } from "./use-run.ts";
import { useRunActions } from "./use-run-actions.ts";
import { type RunsOptions, type RunsState, useRuns } from "./use-runs.ts";
import { useWorkflow, type WorkflowOptions, type WorkflowState } from "./use-workflow.ts";

interface UntypedHooks {
  useRunLogs: typeof useRunLogs;
  useRunStream: typeof useRunStream;
  useRunActions: typeof useRunActions;
}

/** The hooks of one workflow. */
export interface WorkflowHooks<Input, Output> extends UntypedHooks {
  useWorkflow(options?: WorkflowOptions<Output>): WorkflowState<Input, Output>;
  useRun(runId: string | null | undefined, options?: RunOptions<Output>): RunState<Output>;
  useRuns(options?: Omit<RunsOptions, "workflowId">): RunsState<Input, Output>;
}

export interface Hooks<Module> extends UntypedHooks {
  useWorkflow<Id extends WorkflowId<Module>>(
    workflowId: Id,
    options?: WorkflowOptions<WorkflowOutput<Module, Id>>,
  ): WorkflowState<WorkflowInput<Module, Id>, WorkflowOutput<Module, Id>>;
  useRuns<Id extends WorkflowId<Module> = WorkflowId<Module>>(
    options?: RunsOptions<Id>,
  ): RunsState<WorkflowInput<Module, Id>, WorkflowOutput<Module, Id>>;
  useRun: typeof useRun;
  workflow<Id extends WorkflowId<Module>>(
    workflowId: Id,
  ): WorkflowHooks<WorkflowInput<Module, Id>, WorkflowOutput<Module, Id>>;
}

/** The hooks, typed from an entry file. Given a client, they take their types from it and need no provider. */
export function createHooks<Module = AnyWorkflows>(typedClient?: Client<Module>): Hooks<Module> {
  const client: AnyClient | undefined = typedClient;
  const anyRun: UntypedHooks & Pick<Hooks<Module>, "useRun"> = {
    useRun: (runId, options) => useRun(runId, { client, ...options }),
    useRunLogs: (runId, options) => useRunLogs(runId, { client, ...options }),
    useRunStream: (runId, name, options) => useRunStream(runId, name, { client, ...options }),
    useRunActions: (options) => useRunActions({ client, ...options }),
  };
  return {
    ...anyRun,
    useWorkflow: (workflowId, options) => useWorkflow(workflowId, { client, ...options }),
    useRuns: (options) => useRuns({ client, ...options }),
    workflow: (workflowId) => ({
      ...anyRun,
      useWorkflow: (options) => useWorkflow(workflowId, { client, ...options }),
      useRuns: (options) => useRuns({ client, ...options, workflowId }),
    }),
  };
}
