import { backoffMs } from "../protocol/values/backoff.ts";
import { StepwellError } from "./errors.ts";

export interface RetryOptions {
  /** Includes the first attempt. Default 10, which takes about 20 s. Subscriptions and `result()` never give up. */
  maxAttempts?: number;
  /** The first delay. Default 100. It doubles each time, with jitter. */
  initialMs?: number;
  /** Default 5,000. */
  maxDelayMs?: number;
}

/** A longer `Retry-After` is thrown to the caller, unless `maxAttempts` is infinite. */
const LONGEST_PAUSE_MS = 60_000;

/** Whether the same request may succeed later. 502 and 504 are what a proxy says while the server restarts. */
export function isTransient(error: unknown): error is StepwellError {
  return error instanceof StepwellError && (error.code === "network" || [429, 502, 503, 504].includes(error.status));
}

/** How long to wait after `failures` failures in a row, or `undefined` to give up. */
export function retryDelayMs(error: StepwellError, failures: number, options: RetryOptions): number | undefined {
  const { maxAttempts = 10, initialMs = 100, maxDelayMs = 5_000 } = options;
  const askedMs = error.retryAfterMs ?? 0;
  if (failures >= maxAttempts || (askedMs > LONGEST_PAUSE_MS && Number.isFinite(maxAttempts))) return undefined;
  const jitteredMs = backoffMs({ initialMs, maxDelayMs }, failures) * (0.75 + Math.random() / 4);
  return Math.max(Math.min(askedMs, LONGEST_PAUSE_MS), jitteredMs);
}
