export { Executions, type Session } from "./executions.ts";
export type { JournalReader } from "./remote-steps/journal-pages.ts";
export { RemoteStepRegistry } from "./remote-steps/registry.ts";
export { isFinal } from "./report-log.ts";
export { RunnerService, type RunnerServiceOptions, refuse } from "./runner-service.ts";
