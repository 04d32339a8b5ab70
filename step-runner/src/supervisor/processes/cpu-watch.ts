export interface CpuTimes {
  ranMs: number;
  waitedMs: number;
}

/** The share of the time that a CPU-bound thread runs or waits for a core. */
const BUSY_SHARE = 0.8;
/** With less CPU time for each frame, the load is the platform's and not the steps'. */
const MIN_MS_PER_FRAME = 1;
const CHECKS_IN_A_ROW = 2;

/** Follows whether a tenant process is CPU-bound. */
export class CpuWatch {
  #last: (CpuTimes & { at: number }) | undefined;
  #frames = 0;
  #busyChecks = 0;

  get isBusy(): boolean {
    return this.#busyChecks >= CHECKS_IN_A_ROW;
  }

  /** The process sent a frame. */
  heard(): void {
    this.#frames++;
  }

  check(now: number, times: CpuTimes | undefined): void {
    const last = this.#last;
    const ranMs = times && last ? times.ranMs - last.ranMs : 0;
    const wasRunnable = times && last && ranMs + times.waitedMs - last.waitedMs >= BUSY_SHARE * (now - last.at);
    this.#busyChecks = wasRunnable && ranMs >= this.#frames * MIN_MS_PER_FRAME ? this.#busyChecks + 1 : 0;
    this.#last = times && { ...times, at: now };
    this.#frames = 0;
  }
}
