import { setOwn, tryParseDuration } from "@stepwell/sdk/values";
import { InvalidArgumentError } from "commander";

// Parsers of option values. Commander turns what they throw into a usage error that names the option.

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Repeated, or separated by commas. */
export function anyOf<Word extends string>(words: readonly Word[]): (value: string, earlier?: Word[]) => Word[] {
  return (value, earlier = []) => [
    ...earlier,
    ...value.split(",").map((given) => {
      const word = words.find((known) => known === given.trim());
      if (word === undefined) throw new InvalidArgumentError(`Use ${words.join(", ")}.`);
      return word;
    }),
  ];
}

export function pairs(value: string, earlier: Record<string, string> = {}): Record<string, string> {
  const cut = value.indexOf("=");
  if (cut < 1) throw new InvalidArgumentError("Use NAME=VALUE.");
  setOwn(earlier, value.slice(0, cut), value.slice(cut + 1));
  return earlier;
}

export function integer(min: number, max: number = Number.MAX_SAFE_INTEGER): (value: string) => number {
  return (value) => {
    if (/^-?\d+$/.test(value) && Number(value) >= min && Number(value) <= max) return Number(value);
    const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`Use a whole number ${range}.`);
  };
}

/** Gives milliseconds. */
export function duration(value: string): number {
  const ms = tryParseDuration(value);
  if (ms === undefined) throw new InvalidArgumentError('Use a duration such as 30s, 1.5h or "7 days".');
  return ms;
}

/** A duration ago, an ISO date or time (local unless it names an offset), or epoch milliseconds. */
export function pointInTime(value: string): number {
  if (/^\d{12,15}$/.test(value)) return Number(value);
  const ago = /[a-z]$/i.test(value) ? tryParseDuration(value) : undefined;
  if (ago !== undefined) return Date.now() - ago;
  const [, day, time = "00:00"] = /^(\d{4}-\d\d-\d\d)(?:[T ](.+))?$/.exec(value) ?? [];
  const at = Date.parse(`${day}T${time}`);
  // `Date` would take 30 February for a day in March.
  if (Number.isFinite(at) && new Date(`${day}`).toISOString().startsWith(`${day}`)) return at;
  throw new InvalidArgumentError("Use a duration ago, such as 2h, or a date, such as 2027-03-14 or 2027-03-14T09:30Z.");
}
