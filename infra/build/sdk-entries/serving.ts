// `@stepwell/sdk/serving`, with the names that it was released with.
export {
  backgroundTimers,
  digestOf,
  EMPTY_SHA256,
  Heartbeat,
  type RunnerStatus,
  readBody,
  replySignature,
  runnerPaths,
  runnerStatus,
  SILENCE_MS,
  type Socket,
  type SocketListener,
  type Timers,
} from "@stepwell/sdk/wire";
export {
  Executions,
  isFinal,
  type JournalReader,
  RemoteStepRegistry as StepJobs,
  RunnerService,
  type RunnerServiceOptions,
  refuse,
  type Session,
} from "@stepwell/step-runner/service";
