export type {
  Logger,
  Match,
  PollOptions,
  RetryOptions,
  RunInfo,
  Sleep,
  StepContext,
  StepOptions,
  Token,
  Wait,
  WaitOptions,
  WorkflowContext,
} from "./authoring/context.ts";
export type { AnyWorkflow, Endpoint, InputOf, OutputOf, Workflow } from "./authoring/definition.ts";
export { FatalError, type RetryAdvice, RetryableError } from "./authoring/errors.ts";
export {
  type EndpointOptions,
  type EventTrigger,
  endpoint,
  type Schedule,
  type WorkflowOptions,
  workflow,
} from "./authoring/workflow.ts";
export type { Duration } from "./protocol/values/duration.ts";
export { limits } from "./protocol/values/limits.ts";
