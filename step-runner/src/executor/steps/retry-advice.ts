import type { RetryAdvice } from "@stepwell/sdk";
import { tryParseDuration, ValueError } from "@stepwell/sdk/values";
import type { Report } from "@stepwell/sdk/wire";
import { RETRY_ADVICE } from "@stepwell/sdk/wire";

type Advice = Extract<Report, { type: "result" }>["advice"];

/** The three forms of an HTTP date all have a weekday and a time. `Date.parse` alone would also take "in 5". */
const HTTP_DATE = /^[A-Z][a-z]{2,8},? .* \d\d:\d\d:\d\d /;
/** From this size on (31 years), a number is read as seconds since 1970, as a rate limit's reset header gives. */
const EPOCH_SECONDS = 1e9;
const ISO_DATE = /^\d{4}-\d\d-\d\dT/;

/** What an error asks for in place of the retry policy. `warn` is called for advice that cannot be followed. */
export function retryAdviceOf(thrown: unknown, warn: (message: string) => void): Advice {
  if (thrown instanceof ValueError) return { maxAttempts: 1 };
  if (typeof thrown !== "object" || thrown === null || !(RETRY_ADVICE in thrown)) return undefined;
  const { maxAttempts, retryAfter }: RetryAdvice = Object(thrown[RETRY_ADVICE]);
  const retryAfterMs = delayOf(retryAfter);
  if (retryAfterMs === undefined && retryAfter !== undefined && retryAfter !== null) {
    warn(
      `retryAfter is "${String(retryAfter).slice(0, 64)}", so the step's retry policy sets the delay. ` +
        'Pass a Retry-After header, a Date, milliseconds, or text such as "30s".',
    );
  }
  const isCount = typeof maxAttempts === "number" && maxAttempts >= 0;
  if (!isCount && maxAttempts !== undefined)
    warn(`maxAttempts is "${String(maxAttempts).slice(0, 64)}", so the step's retry policy holds. Pass a number.`);
  return {
    maxAttempts: isCount ? Math.floor(Math.min(maxAttempts, Number.MAX_SAFE_INTEGER)) : undefined,
    retryAfterMs,
  };
}

/** Text is read as a `Retry-After` header first, where a bare number counts seconds. A time that is past means now. */
function delayOf(retryAfter: unknown): number | undefined {
  if (retryAfter instanceof Date) return delayOf(retryAfter.getTime() - Date.now());
  if (typeof retryAfter === "number") return tryParseDuration(Math.max(0, retryAfter));
  if (typeof retryAfter !== "string") return undefined;
  const text = retryAfter.trim();
  if (/^-?\d+(\.\d+)?$/.test(text))
    return delayOf(Number(text) * 1000 - (Number(text) >= EPOCH_SECONDS ? Date.now() : 0));
  // The oldest form of HTTP date names no zone, and means GMT like the other two.
  if (HTTP_DATE.test(text))
    return delayOf(new Date(/ \d{4}$/.test(text) && !/[+-]\d{4}$/.test(text) ? `${text} GMT` : text));
  return ISO_DATE.test(text) ? delayOf(new Date(text)) : tryParseDuration(text);
}
