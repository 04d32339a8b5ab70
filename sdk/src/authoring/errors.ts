import type { Duration } from "../protocol/values/duration.ts";
import { ERROR_ARGUMENTS, RETRY_ADVICE } from "../protocol/wire/symbols.ts";

export interface RetryAdvice {
  /**
   * When to try next, in place of the policy's delay. It takes a `Retry-After` header as it comes, so text that is
   * only a number counts seconds, and `null` leaves the delay to the policy.
   */
  retryAfter?: Duration | Date | null;
  /** In place of the policy's `maxAttempts`. */
  maxAttempts?: number;
}

/** Ends a step at once, with no further attempt. */
export class FatalError extends Error {
  override name = "FatalError";

  get [RETRY_ADVICE](): RetryAdvice {
    return { maxAttempts: 1 };
  }
}

/** Fails an attempt and says how to go on. */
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
