import { availableParallelism, freemem, totalmem } from "node:os";
import { backoffMs, type Report, type Workload } from "@stepwell/sdk/wire";
import type { ExecutionHandle, Launcher } from "../../executor/index.ts";
import type { BundleSource } from "../bundles/bundle-source.ts";
import type { Log } from "../log.ts";
import { OsProcess, type OsProcessOptions } from "./os-process.ts";
import { SharedProcesses } from "./shared-processes.ts";
import { TenantProcess } from "./tenant-process.ts";
import { WATCH_MS, type WatchdogLimits } from "./watchdog.ts";

export interface ProcessPoolOptions extends OsProcessOptions, WatchdogLimits {
  bundles: BundleSource;
  maxProcesses: number;
  /** How long a process with nothing to do is kept warm. */
  idleMs: number;
  log: Log;
}

/** With less than this share of the machine's memory free, idle processes give theirs up. */
const LOW_MEMORY_SHARE = 0.1;
/** The last of the processes are kept for tenants that have few. */
const RESERVED_SHARE = 1 / 8;
/** The most processes that one tenant's groups may have, after crashes. */
const MAX_GROUPS = 32;
/** A group's process waits this long for the group's stragglers. */
const GROUP_IDLE_MS = 1_000;
/** After a bundle has failed to load, its runs get the same answer for a while, in place of a process each. */
const RELOAD_BACKOFF = { initialMs: 250, maxDelayMs: 10_000 };

interface LoadFailure {
  workload: Workload;
  report: Report;
  /** Failures in a row. */
  count: number;
  until: number;
}

/** The tenant processes of a runner: for each environment and version, for each group, and for each isolated execution. */
export class ProcessPool {
  readonly #options: ProcessPoolOptions;
  readonly #all = new Set<TenantProcess>();
  readonly #shared = new Map<string, SharedProcesses>();
  readonly #cores = availableParallelism();
  readonly #loadFailures = new Map<string, LoadFailure>();
  readonly #checkTimer = setInterval(() => this.#checkProcesses(), WATCH_MS);
  /** Started ahead of need, so that a cold run does not wait for Node. */
  #spare: OsProcess | undefined;
  #refusalReason: string | undefined;

  constructor(options: ProcessPoolOptions) {
    this.#options = options;
    this.#spare = new OsProcess(options);
  }

  get warmVersions(): string[] {
    const warm = [...this.#shared.values()].filter(({ isEmpty }) => !isEmpty);
    return [...new Set(warm.map(({ workload }) => workload.version))];
  }

  readonly launch: Launcher = (open, report, askForCredit) => {
    if (this.#refusalReason !== undefined) return refuse(report, { type: "unavailable", reason: this.#refusalReason });
    const { workload } = open;
    const shared = isAlone(workload) ? undefined : this.#sharedFor(workload);
    const warm = shared?.pick();
    // A deploy is waiting for `describe`, so that task always loads the bundle again.
    const failure = warm || open.task.type === "describe" ? undefined : this.#recentFailure(workload);
    if (failure) return refuse(report, failure);
    const process = warm ?? this.#start(workload);
    if (!process) {
      const reason = `The runner has no room for another process: ${this.#all.size} are at work.`;
      return refuse(report, { type: "unavailable", reason });
    }
    const handle = process.launch(open, (each) => report(this.#excuseIfStopping(each)), askForCredit);
    if (!shared) process.closeWhenEmpty();
    else if (!warm) shared.add(process);
    return handle;
  };

  /** Takes nothing new, lets running steps finish, and hands every execution back. */
  drain(reason: string): void {
    this.#refusalReason = reason;
    for (const process of this.#all) process.retire(reason);
  }

  close(): void {
    this.#refusalReason ??= "The runner has stopped.";
    clearInterval(this.#checkTimer);
    this.#spare?.kill();
    for (const process of this.#all) process.kill({ blamesAttempt: false, reason: this.#refusalReason });
  }

  /** A process that dies while the runner stops was probably stopped with it, so its steps are not suspected. */
  #excuseIfStopping(report: Report): Report {
    const reason = this.#refusalReason;
    return reason !== undefined && report.type === "crashed" && !report.timedOut
      ? { type: "unavailable", reason }
      : report;
  }

  #sharedFor(workload: Workload): SharedProcesses {
    const key = keyOf(workload);
    const shared = this.#shared.get(key) ?? new SharedProcesses(workload, this.#cores);
    if (!sameVariables(shared.workload, workload)) shared.closeWhenEmpty();
    shared.workload = workload;
    this.#shared.set(key, shared);
    return shared;
  }

  /** A further process for CPU-bound work, which never takes the room that other work needs. */
  #startExtra(workload: Workload): TenantProcess | undefined {
    const hasRoom = this.#all.size < this.#options.maxProcesses / 2 && !isMemoryLow();
    const process = hasRoom && !this.#recentFailure(workload) ? this.#start(workload) : undefined;
    if (process) process.idleSince = performance.now();
    return process;
  }

  #recentFailure(workload: Workload): Report | undefined {
    const failure = this.#loadFailures.get(codeKeyOf(workload));
    const holds = failure && performance.now() < failure.until && sameVariables(failure.workload, workload);
    return holds ? failure.report : undefined;
  }

  #recordLoad(workload: Workload, report: Report | undefined): void {
    const key = codeKeyOf(workload);
    const count = (this.#loadFailures.get(key)?.count ?? 0) + 1;
    const until = performance.now() + backoffMs(RELOAD_BACKOFF, count);
    if (report) this.#loadFailures.set(key, { workload, report, count, until });
    else this.#loadFailures.delete(key);
  }

  #start(workload: Workload): TenantProcess | undefined {
    const { bundles, maxProcesses } = this.#options;
    const isTenantsGroup = ({ scope, group }: Workload): boolean =>
      group !== undefined && scope.tenant === workload.scope.tenant;
    if (isTenantsGroup(workload) && this.#count(isTenantsGroup) >= Math.min(MAX_GROUPS, maxProcesses / 2))
      return undefined;
    const reserved = Math.floor(maxProcesses * RESERVED_SHARE);
    const hasFew = this.#count(({ scope }) => scope.tenant === workload.scope.tenant) < reserved;
    while (this.#all.size >= maxProcesses - (hasFew ? 0 : reserved)) if (!this.#evictOne()) return undefined;
    const process = new TenantProcess(workload, {
      ...this.#options,
      loadBundle: (wanted) => bundles.load(wanted),
      takeProcess: () => {
        const spare = this.#spare;
        this.#spare = undefined;
        return spare?.alive ? spare : new OsProcess(this.#options);
      },
      loaded: (failure) => this.#recordLoad(workload, failure),
      ended: (ended) => this.#all.delete(ended),
    });
    this.#all.add(process);
    return process;
  }

  #count(matches: (workload: Workload) => boolean): number {
    return [...this.#all].filter(({ workload }) => matches(workload)).length;
  }

  /** Ends the process that has been idle for longest. False if all are at work. */
  #evictOne(): boolean {
    const idle = [...this.#all].filter(({ idleSince }) => idleSince !== undefined);
    const [oldest] = idle.sort((a, b) => (a.idleSince ?? 0) - (b.idleSince ?? 0));
    if (!oldest) return false;
    this.#all.delete(oldest);
    oldest.kill({ blamesAttempt: false, reason: "The process was idle." });
    return true;
  }

  #checkProcesses(): void {
    const now = performance.now();
    for (const process of this.#all) {
      process.watch(now);
      const idleMs = process.workload.group === undefined ? this.#options.idleMs : GROUP_IDLE_MS;
      if (now - (process.idleSince ?? now) > idleMs) process.closeWhenEmpty();
    }
    for (const [key, shared] of this.#shared) {
      if (shared.isEmpty) this.#shared.delete(key);
      else shared.balance(now, () => this.#startExtra(shared.workload));
    }
    for (const [key, { until }] of this.#loadFailures)
      if (now - until > this.#options.idleMs) this.#loadFailures.delete(key);
    if (isMemoryLow()) this.#evictOne();
    else if (!this.#spare && this.#refusalReason === undefined) this.#replaceSpare();
  }

  #replaceSpare(): void {
    try {
      this.#spare = new OsProcess(this.#options);
    } catch {
      // The next execution that needs a process meets the same fault, and reports it.
    }
  }
}

/** The memory that the runner may use: its container's limit, or the machine's. */
export function memoryBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

function isMemoryLow(): boolean {
  // Elsewhere the figure leaves out what caches would give back, and is always low.
  return process.platform === "linux" && freemem() < totalmem() * LOW_MEMORY_SHARE;
}

/** Whether the execution gets a process to itself. */
export function isAlone({ isolate, group }: Workload): boolean {
  return isolate === true && group === undefined;
}

function codeKeyOf({ scope, version, bundle }: Workload): string {
  return `${scope.tenant}/${scope.environment}/${bundle?.hash}/${version}`;
}

/** Executions with the same key may share a process. */
function keyOf(workload: Workload): string {
  return `${codeKeyOf(workload)}/${workload.group ?? ""}`;
}

function sameVariables({ variables: a, plain }: Workload, { variables: b, plain: otherPlain }: Workload): boolean {
  return (
    a.length === b.length &&
    a.every(([name, value], index) => name === b[index]?.[0] && value === b[index][1]) &&
    plain?.join() === otherPlain?.join()
  );
}

function refuse(report: (report: Report) => void, answer: Report): ExecutionHandle {
  let closed = false;
  queueMicrotask(() => closed || report(answer));
  return {
    feed() {},
    abort() {},
    close() {
      closed = true;
    },
  };
}
