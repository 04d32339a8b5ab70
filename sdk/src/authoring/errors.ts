import type { Duration } from "../protocol/values/duration.ts";
import { ERROR_ARGUMENTS, RETRY_ADVICE } from "../protocol/wire/symbols.ts";

export interface RetryAdvice {
  /**
   * When to retry, in place of the policy's delay. It accepts a `Retry-After` header unchanged: text that is only a
   * number counts seconds, and `null` leaves the delay to the policy.
   */
  retryAfter?: Duration | Date | null;
  /** Overrides the policy's `maxAttempts`. */
  maxAttempts?: number;
}

/**
 * Ends a step at once, with no further attempt.
 * @example if (response.status === 402) throw new FatalError("The card was declined");
 */
export class FatalError extends Error {
  override name = "FatalError";

  get [RETRY_ADVICE](): RetryAdvice {
    return { maxAttempts: 1 };
  }
}

/**
 * Fails a step's attempt, and says when or how often to retry.
 * @example
 * const retryAfter = response.headers.get("retry-after");
 * if (response.status === 429) throw new RetryableError("Too many requests", { retryAfter });
 */
export class RetryableError extends Error {
  override name = "RetryableError";
  readonly #arguments: unknown[];
  readonly #advice: RetryAdvice;

  constructor(message?: string, options: RetryAdvice & ErrorOptions = {}) {
    super(message, options);
    // biome-ignore lint/complexity/noArguments: a rest parameter would let wrong calls compile
    this.#arguments = [...arguments];
    this.#advice = { retryAfter: options.retryAfter, maxAttempts: options.maxAttempts };
  }

  get [RETRY_ADVICE](): RetryAdvice {
    return this.#advice;
  }

  get [ERROR_ARGUMENTS](): unknown[] {
    return this.#arguments;
  }
}
