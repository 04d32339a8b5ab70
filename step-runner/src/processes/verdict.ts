/** How often each process is looked at. Silence is counted in looks, so a pause of the supervisor's own is not one. */
export const WATCH_MS = 500;

/** How long a process must be silent before a timeout is its fault and not a busy machine's. */
const BLOCKED_MS = 2_000;

export interface Patience {
  /** How long an aborted step has to end. */
  graceMs: number;
  /** How long code outside any step may block its process. */
  bodyMs: number;
}

export interface Symptoms {
  silentMs: number;
  /** For each attempt in flight, how long ago it should have timed out; negative if it has time left. */
  overdueMs: number[];
  /** How long ago an attempt was aborted, if the process has not answered since. */
  abortedMs: number | undefined;
}

export interface Verdict {
  reason: string;
  /** Whether the attempt in flight is known to be the cause. */
  guilty: boolean;
}

/** Whether a process that does not answer must be killed. A step may keep it busy for as long as its timeout. */
export function judge({ silentMs, overdueMs, abortedMs }: Symptoms, patience: Patience): Verdict | undefined {
  if (silentMs < BLOCKED_MS) return undefined;
  if (overdueMs.some((ms) => ms > WATCH_MS)) {
    // Among several, the one that is overdue may only be held up by another. Trying each alone tells them apart.
    const guilty = overdueMs.length === 1 && abortedMs === undefined;
    return { guilty, reason: "A step blocked its process past a timeout, and the process was killed." };
  }
  if (abortedMs !== undefined && abortedMs > patience.graceMs) {
    return { guilty: false, reason: "An aborted step went on blocking its process, and the process was killed." };
  }
  if (overdueMs.length === 0 && silentMs >= patience.bodyMs) {
    const reason = `Code outside any step blocked its process for ${patience.bodyMs / 1000} s. Move long work into a step.`;
    return { guilty: false, reason };
  }
  return undefined;
}
