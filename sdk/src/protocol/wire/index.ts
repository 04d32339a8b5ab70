export * from "./address.ts";
export * from "./backoff.ts";
export * from "./constants.ts";
export * from "./digest.ts";
export {
  briefError,
  ERROR_TEXT_LENGTH,
  errorFromSummary,
  messageOf,
  type RunError,
  rootCause,
  summarizeError,
} from "./error-summary.ts";
export * from "./execution.ts";
export * from "./feed.ts";
export type { Scope } from "./fields.ts";
export * as fields from "./fields.ts";
export * from "./flow.ts";
export * from "./heartbeat.ts";
export * from "./journal.ts";
export * from "./lines.ts";
export * from "./long-values.ts";
export * from "./manifest.ts";
export * from "./refusal.ts";
export * from "./request-body.ts";
export * from "./runner-signing.ts";
export * from "./runner-status.ts";
export * from "./runs.ts";
export * from "./seeded.ts";
export * from "./signature.ts";
export type * from "./socket.ts";
export * from "./step-request.ts";
export * from "./symbols.ts";
export * from "./timers.ts";
