export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

const UNITS = [
  ["d", DAY_MS],
  ["h", HOUR_MS],
  ["m", MINUTE_MS],
  ["s", 1_000],
] as const;

/** `840ms`, `4.2s`, `3m 20s`, `2d 4h`. */
export function formatDuration(ms: number): string {
  if (ms < 999.5) return `${Math.max(0, Math.round(ms))}ms`;
  if (ms < 59_950) return `${Number((ms / 1_000).toFixed(ms < 10_000 ? 2 : 1))}s`;
  const whole = Math.round(ms / 1_000) * 1_000;
  const index = UNITS.findIndex(([, size]) => whole >= size);
  const [unit, size] = UNITS[index] ?? UNITS[2];
  const [nextUnit, nextSize] = UNITS[index + 1] ?? UNITS[3];
  const rest = Math.floor((whole % size) / nextSize);
  return `${Math.floor(whole / size)}${unit}${rest > 0 ? ` ${rest}${nextUnit}` : ""}`;
}

/** `3m ago`, `in 2d 4h`. A future time is more exact, as somebody is waiting for it. */
export function formatRelative(at: number, now: number): string {
  const distanceMs = Math.abs(at - now);
  const unit = UNITS.find(([, size]) => distanceMs >= size);
  if (!unit) return "just now";
  if (at > now) return `in ${formatDuration(Math.round(distanceMs / 1_000) * 1_000)}`;
  return `${Math.floor(distanceMs / unit[1])}${unit[0]} ago`;
}

function formatter(options: Intl.DateTimeFormatOptions): (at: number) => string {
  const format = new Intl.DateTimeFormat(undefined, { hourCycle: "h23", ...options });
  // A sleep may end later than a `Date` can say.
  return (at) => (Number.isNaN(new Date(at).getTime()) ? "far in the future" : format.format(at));
}

export const formatMoment = formatter({ dateStyle: "medium", timeStyle: "long" });

export const formatDay = formatter({ month: "short", day: "numeric" });
export const formatTime = formatter({ hour: "2-digit", minute: "2-digit" });
export const formatClock = formatter({
  hour: "2-digit",
  minute: "2-digit",
  second: "2-digit",
  fractionalSecondDigits: 3,
});

const DAY_AND_TIME = { month: "short", day: "numeric", hour: "2-digit", minute: "2-digit" } as const;
const inThisYear = formatter(DAY_AND_TIME);
const inAnotherYear = formatter({ ...DAY_AND_TIME, year: "numeric" });

export function formatDayAndTime(at: number): string {
  return new Date(at).getFullYear() === new Date().getFullYear() ? inThisYear(at) : inAnotherYear(at);
}
