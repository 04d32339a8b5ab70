"use client";

export { createHooks, type Hooks, type WorkflowHooks } from "./create-hooks.ts";
export { type HookOptions, StepwellProvider } from "./provider.ts";
export type { RunState } from "./run-store.ts";
export {
  type RunLogs,
  type RunLogsOptions,
  type RunOptions,
  type RunStream,
  useRun,
  useRunLogs,
  useRunStream,
} from "./use-run.ts";
export { type RunActions, useRunActions } from "./use-run-actions.ts";
export { type RunsOptions, type RunsState, useRuns } from "./use-runs.ts";
export { useWorkflow, type WorkflowOptions, type WorkflowState } from "./use-workflow.ts";
