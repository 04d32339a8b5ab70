/** How often each process is checked. Silence is counted in checks, so a pause of the supervisor does not add to it. */
export const WATCH_MS = 500;

/** How long a process must be silent before a timeout is its fault and not a busy machine's. */
const MIN_SILENCE_MS = 2_000;
/** After this much silence, new executions go to another process. */
const BLOCKED_MS = 3_000;
const START_TIMEOUT_MS = 60_000;

export interface WatchdogLimits {
  /** How long an aborted step has to end. */
  graceMs: number;
  /** How long code outside any step may block its process. */
  bodyMs: number;
}

interface Symptoms {
  silentMs: number;
  /** For each attempt in flight, how long ago it should have timed out; negative if it has time left. */
  overdueMs: number[];
  /** The attempt that began last, and so is the likeliest to be blocking the process, has time left. */
  latestHasTime?: boolean;
  /** How long ago an attempt was aborted, if the process has not answered since. */
  abortedMs: number | undefined;
}

/** When each attempt in flight times out, and when the one that began last does. */
export interface Deadlines {
  all: number[];
  latest: number | undefined;
}

/** Why a process is killed. */
export interface KillVerdict {
  reason: string;
  /** Whether the attempt in flight is known to be the cause. */
  blamesAttempt: boolean;
}

/** Follows whether a tenant process answers. */
export class Watchdog {
  /** `ready` once its wall is up, and `working` once it has imported the bundle and reported something. */
  stage: "starting" | "ready" | "working" = "starting";
  readonly #limits: WatchdogLimits;
  #silentMs = 0;
  #pinged = false;
  #abortedAt: number | undefined;

  constructor(limits: WatchdogLimits) {
    this.#limits = limits;
  }

  /** The process's event loop is blocked. A slow import does not count, as another process would be no quicker. */
  get isBlocked(): boolean {
    return this.stage === "working" && this.#silentMs >= BLOCKED_MS;
  }

  /** The process sent a frame. */
  heard(): void {
    this.#silentMs = 0;
  }

  /** The process answered the ping. */
  answered(): void {
    this.#pinged = false;
    this.#abortedAt = undefined;
  }

  /** A running attempt was aborted. */
  aborted(): void {
    this.#abortedAt ??= performance.now();
  }

  /** To be called every `WATCH_MS`. */
  check(now: number, ping: () => void, deadlines: () => Deadlines): KillVerdict | undefined {
    if (!this.#pinged) {
      this.#pinged = true;
      ping();
      return undefined;
    }
    this.#silentMs += WATCH_MS;
    if (this.stage === "starting") {
      return this.#silentMs < START_TIMEOUT_MS
        ? undefined
        : { blamesAttempt: false, reason: "The process did not start." };
    }
    const { all, latest = now } = deadlines();
    const overdueMs = all.map((deadline) => now - deadline);
    const abortedMs = this.#abortedAt === undefined ? undefined : now - this.#abortedAt;
    return decideKill({ silentMs: this.#silentMs, overdueMs, latestHasTime: latest > now, abortedMs }, this.#limits);
  }
}

/** Whether a process that does not answer must be killed. A step may keep it busy for as long as its timeout. */
export function decideKill(
  { silentMs, overdueMs, latestHasTime, abortedMs }: Symptoms,
  limits: WatchdogLimits,
): KillVerdict | undefined {
  if (silentMs < MIN_SILENCE_MS) return undefined;
  // The overdue ones are then probably just held up. The wait is short, as one of them may be the cause after all.
  const mayBeHeldUp = latestHasTime && silentMs < limits.graceMs;
  if (!mayBeHeldUp && overdueMs.some((ms) => ms > WATCH_MS)) {
    // Among several, the one that is overdue may only be held up by another. Trying each alone tells them apart.
    const blamesAttempt = overdueMs.length === 1 && abortedMs === undefined;
    return { blamesAttempt, reason: "A step blocked its process past a timeout, and the process was killed." };
  }
  if (abortedMs !== undefined && abortedMs > limits.graceMs) {
    return {
      blamesAttempt: false,
      reason: "An aborted step went on blocking its process, and the process was killed.",
    };
  }
  if (overdueMs.length === 0 && silentMs >= limits.bodyMs) {
    const reason = `Code outside any step blocked its process for ${limits.bodyMs / 1000} s. Move long work into a step.`;
    return { blamesAttempt: false, reason };
  }
  return undefined;
}
