export { ValueError } from "../protocol/values/index.ts";
export type { LogLevel, Progress, RunError, RunStatus, WaitingOn } from "../protocol/wire/index.ts";
export {
  type AnyClient,
  type BatchItem,
  type Client,
  createClient,
  type RunOptions,
  type TokenScope,
  type TriggerOptions,
} from "./client.ts";
export { RunFailedError, StepwellError, type StepwellErrorCode } from "./errors.ts";
export type { EventStreamOptions, ServerEvent } from "./event-stream.ts";
export type { RunFilter } from "./filter.ts";
export type { ListFrame, LogLine, PublishedEvent, Run, RunFrame, Step } from "./records.ts";
export type { RetryOptions } from "./retry.ts";
export type { StreamUpdate } from "./run-stream.ts";
export type { PageOptions, ResumeOptions, RunHandle, Runs, SendOptions, SubscribeOptions } from "./runs.ts";
export type { CallOptions, ClientOptions, Query, RequestOptions } from "./transport.ts";
export type { AnyWorkflows, WorkflowId, WorkflowInput, WorkflowOutput } from "./workflow-types.ts";
