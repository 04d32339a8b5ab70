// A file here either defines zod schemas or imports none at run time. Keep it so: bundlers drop whole files, and the
// main entry, the client and a tenant process must not load zod.

export * from "../values/backoff.ts";
export {
  briefError,
  ERROR_TEXT_LENGTH,
  errorFromSummary,
  messageOf,
  type RunError,
  rootCause,
  summarizeError,
} from "../values/error-summary.ts";
export { hasEnded, type RunStatus } from "../values/run-status.ts";
export * from "./constants.ts";
export * from "./digest.ts";
// The part of the HTTP API that the orchestrator answers. The control plane's own part is in `../api`.
export * from "./events-and-schedules.ts";
// Between the orchestrator and a runner.
export * from "./execution.ts";
export * from "./feed.ts";
export type { Scope } from "./fields.ts";
export * as fields from "./fields.ts";
export * from "./frame-writer.ts";
export * from "./frames.ts";
export * from "./journal.ts";
export * from "./long-values.ts";
// Between a bundle and the platform.
export * from "./manifest.ts";
// Building blocks.
export * from "./operation-address.ts";
export * from "./refusal.ts";
export * from "./request-body.ts";
export * from "./runner-api.ts";
export * from "./runs.ts";
export * from "./signature.ts";
export * from "./socket.ts";
export * from "./symbols.ts";
export * from "./timers.ts";
