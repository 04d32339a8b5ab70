export { askStatus } from "./ask-status.ts";
export { createRunners, type FleetRunners, type RunnerHealth } from "./create-runners.ts";
export { type Fetcher, fetchTransport } from "./fetch-transport.ts";
export type { FleetHome, RunnerAddress, Transport } from "./transport.ts";
