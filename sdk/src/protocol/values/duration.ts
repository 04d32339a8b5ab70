/** Milliseconds, or text such as `"500ms"`, `"30s"`, `"1.5h"` or `"7 days"`. */
export type Duration = number | string;

const UNITS: ReadonlyArray<readonly [RegExp, number]> = [
  [/^(|ms|msecs?|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1_000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000],
  [/^(w|weeks?)$/, 604_800_000],
  [/^(y|years?)$/, 31_557_600_000],
];

/** Far enough to mean "never", and near enough that adding it to today is still a valid date. */
const LONGEST_MS = 8e15;

/** Whole milliseconds, or `undefined` when `duration` is not one. */
export function tryParseDuration(duration: unknown): number | undefined {
  const ms = typeof duration === "string" ? parseText(duration) : duration;
  return typeof ms === "number" && ms >= 0 && Number.isFinite(ms) ? Math.min(Math.round(ms), LONGEST_MS) : undefined;
}

/** Whole milliseconds. `what` names the option in the error. */
export function parseDuration(duration: Duration, what = "The duration"): number {
  const ms = tryParseDuration(duration);
  if (ms !== undefined) return ms;
  const shown = typeof duration === "string" ? JSON.stringify(duration.slice(0, 64)) : String(duration);
  throw new TypeError(`${what} is ${shown}. Use milliseconds, or text such as "500ms", "30s", "1.5h" or "7 days".`);
}

function parseText(text: string): number | undefined {
  if (text.length > 64) return undefined;
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?|\.\d+) *([a-z]*)$/.exec(text.trim().toLowerCase()) ?? [];
  const scale = UNITS.find(([pattern]) => pattern.test(unit))?.[1];
  return amount === undefined || scale === undefined ? undefined : Number(amount) * scale;
}
