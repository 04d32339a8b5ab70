export interface Backoff {
  /** The pause after the first failure. */
  initialMs: number;
  maxDelayMs: number;
  /** Default 2. */
  factor?: number;
}

/** How a step is retried. `maxAttempts` counts the first attempt. */
export type RetryPolicy = { maxAttempts: number; initialMs: number; factor: number; maxDelayMs: number };

export const DEFAULT_RETRY: RetryPolicy = { maxAttempts: 3, initialMs: 1_000, factor: 2, maxDelayMs: 60_000 };

/** The pause after `failures` failures in a row, counting from 1. */
export function backoffMs({ initialMs, maxDelayMs, factor = 2 }: Backoff, failures: number): number {
  // A large count overflows to `Infinity`, and `0 * Infinity` is `NaN`.
  return Math.min(maxDelayMs, initialMs * factor ** (failures - 1) || 0);
}
