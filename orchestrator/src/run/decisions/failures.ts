import { byteLength, limits, overLimit, oversize, type Packed } from "@stepwell/sdk/values";
import type { Failure } from "@stepwell/sdk/wire";
import type { Decision } from "./decision.ts";

/** A failure that the platform raises, as opposed to one that tenant code throws. */
export function failureOf(name: string, code: string, message: string): Failure {
  return { error: { name, code, message } };
}

export function cancellation(code: string, message: string): Failure {
  return failureOf("CancelledError", code, message);
}

/** Adds a value's size to the run's total. Returns a failure instead if the value or the total would pass its limit. */
export function chargeValue({ head }: Decision, value: Packed, what: string): Failure | undefined {
  const tooLarge = (message: string): Failure => failureOf("ValueError", "too_large", message);
  const bytes = oversize(value);
  const total = head.valueBytes + byteLength(value);
  if (bytes !== undefined) return tooLarge(overLimit(what, bytes, limits.valueBytes, "bytes"));
  if (total > limits.runValueBytes) {
    const size = overLimit(`${what} makes a total of this run's values that`, total, limits.runValueBytes, "bytes");
    return tooLarge(`${size} Store large values elsewhere, or split the work among child runs.`);
  }
  head.valueBytes = total;
  return undefined;
}
