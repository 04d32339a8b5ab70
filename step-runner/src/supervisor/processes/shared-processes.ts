import type { Workload } from "@stepwell/sdk/wire";
import type { TenantProcess } from "./tenant-process.ts";

/** A blocked process is joined by another, until there are this many. */
const MAX_BLOCKED = 8;
/** With no process CPU-bound for this long, new executions go to one process again. */
const CALM_MS = 3_000;

export type SharedProcess = Pick<TenantProcess, "takesWork" | "load" | "shed" | "closeWhenEmpty"> & {
  cpu: { isBusy: boolean };
  watchdog: { isBlocked: boolean };
};

/**
 * The processes that take one workload's new executions. Each has its own copy of the modules' state, so there is only
 * one, unless it is CPU-bound or blocked.
 */
export class SharedProcesses<T extends SharedProcess = TenantProcess> {
  /** The last that was launched, whose bundle URL is the freshest. */
  workload: Workload;
  readonly #cores: number;
  #members: T[] = [];
  #busyAt = -Infinity;

  constructor(workload: Workload, cores: number) {
    this.workload = workload;
    this.#cores = cores;
  }

  get isEmpty(): boolean {
    return !this.#members.some(({ takesWork }) => takesWork);
  }

  add(process: T): void {
    this.#members.push(process);
  }

  /** The process for a new execution, or none if one should be started. */
  pick(): T | undefined {
    const members = this.#members.filter(({ takesWork }) => takesWork);
    const answering = members.filter(({ watchdog }) => !watchdog.isBlocked);
    const candidates = answering.length > 0 || members.length < MAX_BLOCKED ? answering : members;
    return candidates.sort((a, b) => Number(a.cpu.isBusy) - Number(b.cpu.isBusy) || a.load - b.load)[0];
  }

  /** Spreads the work while it is CPU-bound, and gathers it afterwards. `start` gives a process if there is room. */
  balance(now: number, start: () => T | undefined): void {
    const members = this.#members.filter(({ takesWork }) => takesWork);
    this.#members = members;
    if (members.some(({ cpu, watchdog }) => cpu.isBusy || watchdog.isBlocked)) this.#busyAt = now;
    if (now - this.#busyAt > CALM_MS) for (const extra of members.splice(1)) extra.closeWhenEmpty();
    const wanted = members.every(({ cpu }) => cpu.isBusy) ? Math.min(this.#cores, 2 * members.length) : 0;
    while (members.length < wanted) {
      const process = start();
      if (!process) break;
      members.push(process);
    }
    const fairLoad = Math.ceil(members.reduce((sum, { load }) => sum + load, 0) / members.length);
    for (const process of members) process.shed(process.cpu.isBusy ? Math.max(0, process.load - fairLoad) : 0);
  }

  closeWhenEmpty(): void {
    for (const process of this.#members.splice(0)) process.closeWhenEmpty();
  }
}
