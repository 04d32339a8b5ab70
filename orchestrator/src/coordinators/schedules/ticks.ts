import type { ScheduleSpec } from "@stepwell/sdk/wire";
import { Cron } from "croner";

const DAY_MS = 86_400_000;

export type Timing = Pick<ScheduleSpec, "timing" | "dst">;

/**
 * The first tick after `after`. An `every` counts from `anchor`.
 *
 * A cron expression is read as wall-clock time, and croner only does that calendar work. What a clock change means is
 * decided here: a local time that is skipped fires as much later as the clock jumped, or not at all, and one that is
 * repeated fires the first time, or both times. An expression that fires in every hour is about elapsed time rather
 * than a time of day, so it keeps firing through the repeated hour.
 */
export function nextTick({ timing, dst }: Timing, after: number, anchor: number): number | undefined {
  if ("everyMs" in timing) return anchor + (Math.floor((after - anchor) / timing.everyMs) + 1) * timing.everyMs;

  const cron = new Cron(timing.cron, { utcOffset: 0 });
  const nextWallTime = (wallTime: number): number | undefined => cron.nextRun(new Date(wallTime))?.getTime();
  const offsetAt = offsetsOf(timing.timezone);
  const repeats = dst.repeated === "twice" || firesHourly(timing.cron);

  // Between two clock changes the offset is constant, so each such stretch is searched by itself.
  let from = after - 2 * DAY_MS;
  let previous = offsetAt(from);
  for (;;) {
    const offset = offsetAt(from);
    const jump = offset - previous;
    const ticks: number[] = [];
    const firstAllowed = from + (jump < 0 && !repeats ? -jump : 0);
    const wallTime = nextWallTime(Math.max(after, firstAllowed - 1) + offset);
    if (wallTime !== undefined) ticks.push(wallTime - offset);
    if (jump > 0 && dst.skipped === "shift") {
      const skipped = nextWallTime(Math.max(after, from - 1) + previous);
      if (skipped !== undefined && skipped - previous < from + jump) ticks.push(skipped - previous);
    }
    if (ticks.length === 0) return undefined;
    const tick = Math.min(...ticks);
    const change = nextChange(offsetAt, from, tick);
    if (change === undefined) return tick;
    from = change;
    previous = offset;
  }
}

function firesHourly(cron: string): boolean {
  const fields = cron.trim().split(/\s+/);
  return fields[0] === "@hourly" || /^(\*(\/1)?|0-23)$/.test(fields[fields.length > 5 ? 2 : 1] ?? "");
}

/** The first moment in `(from, to]` with another offset than `from` has. */
function nextChange(offsetAt: (time: number) => number, from: number, to: number): number | undefined {
  const offset = offsetAt(from);
  for (let same = from; same < to; same += 7 * DAY_MS) {
    let other = Math.min(to, same + 7 * DAY_MS);
    if (offsetAt(other) === offset) continue;
    while (other - same > 1) {
      const middle = Math.floor((same + other) / 2);
      if (offsetAt(middle) === offset) same = middle;
      else other = middle;
    }
    return other;
  }
  return undefined;
}

const formats = new Map<string, Intl.DateTimeFormat>();

/** How far a zone's clock is ahead of UTC at a moment. */
function offsetsOf(timeZone: string): (time: number) => number {
  const format = formats.get(timeZone) ?? new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  formats.set(timeZone, format);
  return (time) => {
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(format.format(time)) ?? [];
    return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  };
}
