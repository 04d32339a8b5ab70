import type { AnyClient, AnyWorkflows, Client, WorkflowId, WorkflowInput, WorkflowOutput } from "../client/index.ts";
import type { RunState } from "./run-store.ts";
import { type RunOptions, useRun, useRunLogs, useRunStream } from "./use-run.ts";
import { useRunActions } from "./use-run-actions.ts";
import { type RunsOptions, type RunsState, useRuns } from "./use-runs.ts";
import { useWorkflow, type WorkflowOptions, type WorkflowState } from "./use-workflow.ts";

interface UntypedHooks {
  /** @example const { logs } = hooks.useRunLogs(runId); */
  useRunLogs: typeof useRunLogs;
  /** @example const { chunks } = hooks.useRunStream<string>(runId, "answer"); */
  useRunStream: typeof useRunStream;
  /** @example const { cancel } = hooks.useRunActions(); */
  useRunActions: typeof useRunActions;
}

/** The hooks of one workflow. */
export interface WorkflowHooks<Input, Output> extends UntypedHooks {
  /** @example const { trigger, status } = hooks.workflow("process-order").useWorkflow(); */
  useWorkflow(options?: WorkflowOptions<Output>): WorkflowState<Input, Output>;
  /** @example const { output } = hooks.workflow("process-order").useRun(runId); */
  useRun(runId: string | null | undefined, options?: RunOptions<Output>): RunState<Output>;
  /** @example const { runs } = hooks.workflow("process-order").useRuns({ status: "failed" }); */
  useRuns(options?: Omit<RunsOptions, "workflowId">): RunsState<Input, Output>;
}

export interface Hooks<Module> extends UntypedHooks {
  /** @example const { trigger, status } = hooks.useWorkflow("process-order"); */
  useWorkflow<Id extends WorkflowId<Module>>(
    workflowId: Id,
    options?: WorkflowOptions<WorkflowOutput<Module, Id>>,
  ): WorkflowState<WorkflowInput<Module, Id>, WorkflowOutput<Module, Id>>;
  /** @example const { runs } = hooks.useRuns({ workflowId: "process-order" }); */
  useRuns<Id extends WorkflowId<Module> = WorkflowId<Module>>(
    options?: RunsOptions<Id>,
  ): RunsState<WorkflowInput<Module, Id>, WorkflowOutput<Module, Id>>;
  /** @example const { status, progress } = hooks.useRun(runId); */
  useRun: typeof useRun;
  /** @example export const orderHooks = hooks.workflow("process-order"); */
  workflow<Id extends WorkflowId<Module>>(
    workflowId: Id,
  ): WorkflowHooks<WorkflowInput<Module, Id>, WorkflowOutput<Module, Id>>;
}

/**
 * The hooks, typed from an entry file. Given a client, they take their types from it and need no provider.
 * @example
 * import type * as workflows from "./workflows.ts";
 *
 * export const { useWorkflow, useRuns } = createHooks(createClient<typeof workflows>({ url: "/stepwell" }));
 */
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
