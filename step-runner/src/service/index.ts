export { Executions, type Session } from "./executions.ts";
export type { JournalReader } from "./journal-pages.ts";
export { isFinal } from "./report-log.ts";
export { RunnerService, type RunnerServiceOptions, refuse } from "./runner-service.ts";
export { StepJobs } from "./step-jobs.ts";
