export interface Backoff {
  /** The pause after the first failure. */
  initialMs: number;
  maxDelayMs: number;
  /** Default 2. */
  factor?: number;
}

/** The pause after `failures` failures in a row, counting from 1. */
export function backoffMs({ initialMs, maxDelayMs, factor = 2 }: Backoff, failures: number): number {
  // No pause times an infinite power is still no pause.
  return Math.min(maxDelayMs, initialMs * factor ** (failures - 1) || 0);
}
