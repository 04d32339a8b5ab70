import type { Match, RetryOptions } from "@stepwell/sdk";
import { encode, isRecord, limits, overLimit, parseDuration } from "@stepwell/sdk/values";
import type { RetryPolicy } from "@stepwell/sdk/wire";

// Tenant code may be untyped. What it passes is checked here, so that an invalid value throws in the tenant's own
// code, with a useful stack, and never becomes a frame that the run actor refuses.

/** Accepts any string up to `limits.nameLength`. */
export function checkText(text: unknown, what: string): string {
  if (typeof text !== "string") throw new TypeError(`${what} must be a string, not ${typeof text}.`);
  if (text.length > limits.nameLength)
    throw new RangeError(overLimit(what, text.length, limits.nameLength, "characters"));
  return text;
}

/** As `checkText`, for a name that goes into URLs and the database, and so must be well-formed and not empty. */
export function checkName(name: unknown, what: string): string {
  const text = checkText(name, what);
  if (text === "" || /[\0\p{Surrogate}]/u.test(text))
    throw new TypeError(`${what} must be well-formed text, and not empty.`);
  return text;
}

/** `Infinity` is accepted too, and becomes the largest safe integer. */
export function checkPositiveInteger(value: unknown, what: string): number {
  if (value === Number.POSITIVE_INFINITY) return Number.MAX_SAFE_INTEGER;
  if (typeof value === "number" && Number.isSafeInteger(value) && value > 0) return value;
  throw new TypeError(`${what} is ${String(value)}. Use a whole number from 1.`);
}

/** Accepts one of `choices`. The first is the default, for a value that is `undefined`. */
export function checkChoiceOrFirst<const T extends string>(
  value: unknown,
  what: string,
  choices: readonly [T, ...T[]],
): T {
  const choice = value === undefined ? choices[0] : choices.find((candidate) => candidate === value);
  if (choice === undefined) throw new TypeError(`${what} is "${String(value)}". Use one of: ${choices.join(", ")}.`);
  return choice;
}

export function checkFunction(fn: unknown, what: string): void {
  if (typeof fn !== "function") throw new TypeError(`${what} must be a function, not ${typeof fn}.`);
}

export function checkMatch(match: Match | undefined, what: string): Match | undefined {
  if (match === undefined) return undefined;
  const { json } = encode(match, what);
  if (!isRecord(json)) throw new TypeError(`${what} must be an object of dotted paths and the values they must have.`);
  const paths = Object.keys(json);
  if (paths.length > 32) throw new RangeError(overLimit(what, paths.length, 32, "paths"));
  for (const path of paths) {
    checkName(path, `A path of ${what}`);
    if (match[path] === undefined)
      throw new TypeError(`${what} requires "${path}" to be undefined, which nothing can match.`);
  }
  const { length } = JSON.stringify(json);
  if (length > limits.listedValueBytes) throw new RangeError(overLimit(what, length, limits.listedValueBytes, "bytes"));
  return paths.length > 0 ? json : undefined;
}

/** A retry policy from `options`, with `base` for each field left out. With no options, returns the `base` object. */
export function retryPolicyOf(options: RetryOptions | undefined, base: RetryPolicy): RetryPolicy {
  if (options === undefined) return base;
  const { maxAttempts = base.maxAttempts, initial = base.initialMs, factor = base.factor, maxDelay } = options;
  if (!(Number.isFinite(factor) && factor >= 1)) throw new TypeError(`retry.factor is ${factor}. Use a number from 1.`);
  const initialMs = parseDuration(initial, "retry.initial");
  return {
    maxAttempts: checkPositiveInteger(maxAttempts, "retry.maxAttempts"),
    initialMs,
    factor,
    // The default cap never shortens a first delay that the author chose.
    maxDelayMs:
      maxDelay === undefined ? Math.max(base.maxDelayMs, initialMs) : parseDuration(maxDelay, "retry.maxDelay"),
  };
}
