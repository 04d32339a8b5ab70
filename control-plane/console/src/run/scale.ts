import type { Step } from "@stepwell/sdk/wire";

/** Converts between times and fractions of the waterfall's width. */
export interface Scale {
  share(at: number): number;
  time(share: number): number;
  /** The stretches that are drawn shorter than they were. */
  folds: Array<{ from: number; to: number }>;
}

/** A fold is drawn as long as this share of all the work. */
const FOLD_SHARE = 0.2;
/** Shorter stretches stay as they are, so that a quick run is always to scale. */
const MIN_FOLD_MS = 1_000;

export function isWork({ kind }: Pick<Step, "kind">): boolean {
  return kind === "step" || kind === "compensation";
}

/** With `fold`, long stretches in which no step works are shortened, so that a three-day wait does not hide the rest. */
export function scaleOf(steps: Step[], start: number, end: number, fold: boolean): Scale {
  const idle = fold ? idleStretches(steps, start, end) : [];
  const workMs = end - start - idle.reduce((sum, { from, to }) => sum + to - from, 0);
  const foldMs = Math.max(workMs * FOLD_SHARE, 1);
  const folds = workMs > 0 ? idle.filter(({ from, to }) => to - from > Math.max(2 * foldMs, MIN_FOLD_MS)) : [];
  const times = [start];
  const lengths = [0];
  for (const { from, to } of [...folds, { from: end, to: end }]) {
    const reached = (lengths.at(-1) ?? 0) + from - (times.at(-1) ?? start);
    times.push(from, to);
    lengths.push(reached, to > from ? reached + foldMs : reached);
  }
  const shares = lengths.map((length) => length / (lengths.at(-1) || 1));
  return { folds, share: (at) => interpolate(times, shares, at), time: (share) => interpolate(shares, times, share) };
}

/** The intervals between consecutive starts and ends of operations in which no attempt was running. */
function idleStretches(steps: Step[], start: number, end: number): Scale["folds"] {
  const changes = new Map<number, number>([[end, 0]]);
  function mark(at: number, change: number): void {
    const moment = Math.min(end, Math.max(start, at));
    changes.set(moment, (changes.get(moment) ?? 0) + change);
  }
  for (const step of steps) {
    const working = isWork(step) ? 1 : 0;
    for (const { startedAt, completedAt } of working ? step.history : [step]) {
      mark(startedAt, working);
      mark(completedAt ?? end, -working);
    }
  }
  const stretches: Scale["folds"] = [];
  let from = start;
  let open = 0;
  for (const to of Float64Array.from(changes.keys()).sort()) {
    if (open === 0 && to > from) stretches.push({ from, to });
    open += changes.get(to) ?? 0;
    from = to;
  }
  return stretches;
}

function interpolate(xs: number[], ys: number[], x: number): number {
  let low = 0;
  let high = xs.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((xs[middle] ?? 0) <= x) low = middle;
    else high = middle;
  }
  const [x0 = 0, x1 = 0, y0 = 0, y1 = 0] = [xs[low], xs[high], ys[low], ys[high]];
  return x1 > x0 ? y0 + (y1 - y0) * Math.min(1, Math.max(0, (x - x0) / (x1 - x0))) : y1;
}
