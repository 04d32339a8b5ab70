import { RETRY_ADVICE, type RetryAdvice } from "../authoring/errors.ts";
import { ValueError } from "../values/annotations.ts";
import { tryParseDuration } from "../values/duration.ts";
import { isRecord } from "../values/json.ts";
import { pack, unpack } from "../values/packed.ts";
import type { Report } from "../wire/execution.ts";
import type { Failure } from "../wire/journal.ts";
import type { ExecutorHost } from "./executor-host.ts";
import { tame } from "./tame.ts";

/** An error with more than this in its fields keeps only its name, message, code and stack. */
const MAX_ERROR_LENGTH = 1024 * 1024;

/** The step or child that an error in the body came from. */
const origins = new WeakMap<object, string>();

/** Whatever tenant code threw, in a form that can be stored. */
export function toFailure(thrown: unknown, host: Pick<ExecutorHost, "mapStack">): Failure {
  const tamed = tame(thrown, host.mapStack?.bind(host));
  const error: Error & { code?: unknown } = tamed instanceof Error ? tamed : errorFrom(tamed);
  const step = typeof thrown === "object" && thrown !== null ? origins.get(thrown) : undefined;
  const failure: Failure = {
    error: {
      name: String(error.name).slice(0, 1024),
      message: String(error.message).slice(0, 16_384),
      ...((typeof error.code === "string" || typeof error.code === "number") && {
        code: String(error.code).slice(0, 1024),
      }),
      ...(typeof error.stack === "string" && { stack: error.stack.slice(0, 32_768) }),
      ...(step !== undefined && { step }),
    },
  };
  try {
    const value = pack(error);
    if (value.length <= MAX_ERROR_LENGTH) failure.value = value;
  } catch {
    // Too large to pack at all.
  }
  return failure;
}

function errorFrom(thrown: unknown): Error {
  const fields = isRecord(thrown) ? thrown : {};
  const text = typeof thrown === "object" && thrown !== null ? pack(thrown).split("\n", 1)[0] : String(thrown);
  return Object.assign(new Error(text), { stack: undefined }, fields);
}

/** The error that the body gets from a failed step or child. */
export function fromFailure({ error, value }: Failure, address: string): Error {
  const unpacked = value === undefined ? undefined : unpack(value);
  const { step: _, message, ...fields } = error;
  const rebuilt = unpacked instanceof Error ? unpacked : Object.assign(new Error(message), fields);
  origins.set(rebuilt, address);
  return rebuilt;
}

/** A failure of the platform's own making, whose stack would tell the tenant nothing. */
export function plainFailure(name: string, code: string, message: string, step?: string): Failure {
  return { error: { name, code, message: message.slice(0, 16_384), ...(step !== undefined && { step }) } };
}

type Advice = Extract<Report, { type: "result" }>["advice"];

/** What an error asks for in place of the retry policy. */
export function adviceOf(thrown: unknown): Advice {
  if (thrown instanceof ValueError) return { maxAttempts: 1 };
  if (typeof thrown !== "object" || thrown === null || !(RETRY_ADVICE in thrown)) return undefined;
  const { maxAttempts, retryAfter }: RetryAdvice = Object(thrown[RETRY_ADVICE]);
  const delay = retryAfter instanceof Date ? Math.max(0, retryAfter.getTime() - Date.now()) : retryAfter;
  return {
    maxAttempts:
      typeof maxAttempts === "number" && maxAttempts >= 0
        ? Math.floor(Math.min(maxAttempts, Number.MAX_SAFE_INTEGER))
        : undefined,
    retryAfterMs: tryParseDuration(delay),
  };
}
