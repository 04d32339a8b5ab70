/** How often each process is looked at. Silence is counted in looks, so a pause of the supervisor's own is not one. */
export const WATCH_MS = 500;

/** How long a process must be silent before a timeout is its fault and not a busy machine's. */
const BLOCKED_MS = 2_000;
const STALLED_MS = 3_000;
const START_TIMEOUT_MS = 60_000;

export interface Patience {
  /** How long an aborted step has to end. */
  graceMs: number;
  /** How long code outside any step may block its process. */
  bodyMs: number;
}

interface Symptoms {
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

/** Follows whether a tenant process answers. */
export class Watchdog {
  /** `ready` once its wall is up, and `working` once it has imported the bundle and reported something. */
  stage: "starting" | "ready" | "working" = "starting";
  readonly #patience: Patience;
  #silentMs = 0;
  #pinged = false;
  #abortedAt: number | undefined;

  constructor(patience: Patience) {
    this.#patience = patience;
  }

  /** Something is blocking it. A slow import does not count, as another process would be no quicker. */
  get isStalled(): boolean {
    return this.stage === "working" && this.#silentMs >= STALLED_MS;
  }

  heard(): void {
    this.#silentMs = 0;
  }

  answered(): void {
    this.#pinged = false;
    this.#abortedAt = undefined;
  }

  aborted(): void {
    this.#abortedAt ??= performance.now();
  }

  /** To be called every `WATCH_MS`. `deadlines` gives the time at which each attempt in flight times out. */
  look(now: number, ping: () => void, deadlines: () => number[]): Verdict | undefined {
    if (!this.#pinged) {
      this.#pinged = true;
      ping();
      return undefined;
    }
    this.#silentMs += WATCH_MS;
    if (this.stage === "starting") {
      return this.#silentMs < START_TIMEOUT_MS ? undefined : { guilty: false, reason: "The process did not start." };
    }
    const overdueMs = deadlines().map((deadline) => now - deadline);
    const abortedMs = this.#abortedAt === undefined ? undefined : now - this.#abortedAt;
    return judge({ silentMs: this.#silentMs, overdueMs, abortedMs }, this.#patience);
  }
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
