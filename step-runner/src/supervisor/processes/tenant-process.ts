import { isRecord, limits, overLimit } from "@stepwell/sdk/values";
import type { OpenCommand, Report, Workload } from "@stepwell/sdk/wire";
import { messageOf } from "@stepwell/sdk/wire";
import type { AskForCredit, ExecutionHandle } from "../../executor/index.ts";
import { type SupervisorFrame, tenantFrame } from "../../pipe-frames.ts";
import type { Log } from "../log.ts";
import { Masker } from "../masking/index.ts";
import { CpuWatch } from "./cpu-watch.ts";
import { splitAfterDeath } from "./crash-groups.ts";
import { HostedExecution, lastBegun } from "./hosted-execution.ts";
import type { OsProcess } from "./os-process.ts";
import { OutputLog } from "./output-log.ts";
import { type Deadlines, type KillVerdict, Watchdog, type WatchdogLimits } from "./watchdog.ts";

export interface TenantProcessOptions extends WatchdogLimits {
  memoryMb: number;
  log: Log;
  loadBundle(workload: Workload): Promise<Uint8Array>;
  /** The spare process, or a new one. */
  takeProcess(): OsProcess;
  /** The bundle has been imported, or has failed to be, and then `failure` is what its executions were told. */
  loaded(failure?: Report): void;
  ended(process: TenantProcess): void;
}

const MAX_REASON_LENGTH = 4_000;
/** More than an executor ever has in flight. It bounds what a process can make the supervisor remember. */
const MAX_ATTEMPTS = 2 * limits.stepsInFlight;

/**
 * The supervisor's record of one environment's version and its executions, which run in an `OsProcess`. It routes their
 * frames, trusts none that it receives, and decides when the process must end.
 */
export class TenantProcess {
  readonly workload: Workload;
  readonly watchdog: Watchdog;
  readonly cpu = new CpuWatch();
  /** When the last execution left, by `performance.now()`. */
  idleSince: number | undefined;
  readonly #options: TenantProcessOptions;
  readonly #masker: Masker;
  readonly #executions = new Map<string, HostedExecution>();
  #osProcess: OsProcess | undefined;
  /** Frames that wait while the bundle is fetched. */
  #earlyFrames: SupervisorFrame[] = [];
  #loading = true;
  #hasEnded = false;
  /** The process takes no new executions, and exits when it has none. */
  #closing = false;
  #retirement: { reason: string; confirmed: boolean } | undefined;
  #exitOrderedAt: number | undefined;
  #verdict: KillVerdict | undefined;
  #launched = 0;
  /** How many executions the process was last asked to give up, if it ever was. */
  #toShed: number | undefined;
  #named: { execution: HostedExecution; key: string } | undefined;

  constructor(workload: Workload, options: TenantProcessOptions) {
    this.workload = workload;
    this.watchdog = new Watchdog(options);
    this.#options = options;
    this.#masker = new Masker(workload);
    options
      .loadBundle(workload)
      .then((bundle) => this.#start(bundle))
      .catch((error: unknown) => this.#end(messageOf(error)));
  }

  get takesWork(): boolean {
    return !this.#closing && !this.#hasEnded && this.#osProcess?.alive !== false;
  }

  get load(): number {
    return this.#executions.size;
  }

  /** Asks the process to hand back up to `count` executions, as they come to begin a step. */
  shed(count: number): void {
    if (count === 0 && !this.#toShed) return;
    this.#toShed = count;
    this.#send({ type: "shed", count });
  }

  launch(open: OpenCommand, report: (report: Report) => void, askForCredit?: AskForCredit): ExecutionHandle {
    const { id } = open;
    const execution = new HostedExecution(report, open.task.type, askForCredit);
    const isHosted = (): boolean => this.#executions.get(id) === execution;
    this.#executions.set(id, execution);
    this.#launched++;
    this.idleSince = undefined;
    // The process has its variables already, and has no use for the signed URL.
    const { scope, version, moves } = open.workload;
    this.#send({ ...open, workload: { scope, version, moves, variables: [] } });
    return {
      feed: (entries) => {
        if (isHosted()) this.#send({ type: "feed", id, entries: entries.map((entry) => this.#masker.unmask(entry)) });
      },
      abort: () => {
        if (!isHosted()) return;
        if (execution.attempts.size > 0) this.watchdog.aborted();
        this.#send({ type: "abort", id });
      },
      close: () => {
        if (isHosted()) this.#remove(id, execution);
      },
    };
  }

  /** Takes nothing new, and exits once its executions have ended by themselves. */
  closeWhenEmpty(): void {
    this.#closing = true;
    if (this.#executions.size > 0 || this.#exitOrderedAt !== undefined) return;
    this.#exitOrderedAt = performance.now();
    if (this.#osProcess) this.#send({ type: "exit" });
    else this.#end("The process was not needed.");
  }

  /** Lets running attempts finish and starts no others. Each execution is then `unavailable`, to go on elsewhere. */
  retire(reason: string): void {
    if (this.#retirement) return;
    this.#retirement = { reason, confirmed: false };
    if (!this.#osProcess) this.#end(reason);
    this.#send({ type: "retire" });
    this.closeWhenEmpty();
  }

  kill(verdict: KillVerdict): void {
    this.#verdict ??= verdict;
    this.#closing = true;
    if (this.#osProcess) this.#osProcess.kill();
    else this.#end(verdict.reason);
  }

  /** To be called every `WATCH_MS`. */
  watch(now: number): void {
    const osProcess = this.#osProcess;
    if (!osProcess) return;
    const { memoryMb, graceMs } = this.#options;
    const usedMb = osProcess.memoryMb() ?? 0;
    if (usedMb > memoryMb) {
      const size = overLimit("Its size", usedMb, memoryMb, "MB");
      this.kill({ blamesAttempt: false, reason: `The process ran out of memory. ${size}` });
    }
    if (now - (this.#exitOrderedAt ?? now) > graceMs) osProcess.kill();
    const verdict = this.watchdog.check(
      now,
      () => osProcess.send({ type: "ping" }),
      () => this.#deadlines(),
    );
    if (verdict) this.kill(verdict);
    // An import does not count, as another process would be no quicker.
    this.cpu.check(now, this.watchdog.stage === "working" && this.load > 0 ? osProcess.cpuTimes() : undefined);
  }

  #deadlines(): Deadlines {
    const executions = [...this.#executions.values()];
    const last = lastBegun(executions);
    return {
      all: executions.flatMap(({ attempts }) => [...attempts.values()]),
      latest: last?.execution.attempts.get(last.key),
    };
  }

  #start(bundle: Uint8Array): void {
    if (this.#hasEnded) return;
    const { log, memoryMb } = this.#options;
    const output = new OutputLog(
      (text) => this.#masker.text(text),
      (text) => log("info", "tenant output", { ...this.#logFields(), text }),
    );
    try {
      this.#osProcess = this.#options.takeProcess();
      this.#osProcess.assign(this.workload, bundle);
    } catch (error) {
      this.#osProcess?.kill();
      log("error", "a tenant process could not be started", { ...this.#logFields(), error: messageOf(error) });
      throw new Error("The runner could not start a process. Its log says why.");
    }
    this.#osProcess.listener = {
      frame: (frame) => this.#receive(frame),
      output: (text) => output.add(text),
      garbled: () => this.#garbled(),
      ended: (how) => {
        output.end();
        const heapFull = `The process ran out of memory: its heap outgrew the limit of ${memoryMb} MB.`;
        this.#end(this.#verdict?.reason ?? (output.sawHeapFull ? heapFull : `The process ${how}.`));
      },
    };
    for (const frame of this.#earlyFrames.splice(0)) this.#osProcess.send(frame);
  }

  #send(frame: SupervisorFrame): void {
    if (this.#osProcess) this.#osProcess.send(frame);
    else this.#earlyFrames.push(frame);
  }

  #receive(frame: unknown): void {
    this.watchdog.heard();
    this.cpu.heard();
    const { data } = tenantFrame.safeParse(frame);
    switch (data?.type) {
      case "report":
        this.watchdog.stage = "working";
        this.#forward(data.id, data.report);
        break;
      case "ask":
        this.#executions.get(data.id)?.askForCredit(() => this.#send({ type: "credit", id: data.id }));
        break;
      case "ready":
        this.watchdog.stage = "ready";
        break;
      case "loaded":
        this.#loadEnded();
        break;
      case "pong":
        this.watchdog.answered();
        break;
      case "retiring":
        if (this.#retirement) this.#retirement.confirmed = true;
        for (const [id, execution] of this.#executions) this.#releaseIfDone(id, execution);
        break;
      case "abort-ignored":
        this.retire("Its process is being replaced, because an aborted step would not end.");
        break;
      case "uncaught":
        this.#verdict ??= { blamesAttempt: false, reason: `The process died of an uncaught exception: ${data.reason}` };
        break;
      case "blocked":
        // A process that can send this times its steps out itself.
        for (const execution of this.#executions.values()) execution.extendTimeouts(data.ms);
        break;
      case "shed":
        this.#handBack(data.id);
        break;
      case "exiting": {
        const execution = this.#executions.get(data.id);
        this.#named = execution && { execution, key: data.key };
        break;
      }
      default:
        if (isRecord(frame) && typeof frame.id === "string") this.#forward(frame.id, undefined);
        else this.#garbled();
    }
  }

  /** Passes a report on. A process may report only on its own executions, and never what only the supervisor may. */
  #forward(id: string, report: Report | undefined): void {
    const execution = this.#executions.get(id);
    if (!execution) return;
    if (!report || isSupervisorOnly(report) || execution.attempts.size > MAX_ATTEMPTS) {
      this.#remove(id, execution, { type: "crashed", reason: "The process sent a report that breaks the protocol." });
      return;
    }
    const masked = this.#masker.report(report, execution.task);
    if (report.type === "broken" || report.type === "unavailable") {
      // A process keeps a failed import or a leaked lock for good, so later executions get a fresh process.
      const failedToLoad = report.type === "broken" && report.error.code === "BUNDLE_LOAD_FAILED";
      if (failedToLoad) this.#loadEnded(masked);
      if (failedToLoad || report.type === "unavailable") this.#closing = true;
      this.#remove(id, execution, masked);
    } else {
      if (execution.track(report, this.#retirement?.confirmed ?? false)) execution.report(masked);
      if (this.#retirement) this.#releaseIfDone(id, execution);
    }
  }

  #handBack(id: string): void {
    const execution = this.#executions.get(id);
    if (!execution || this.#toShed === undefined) {
      this.#forward(id, undefined);
      return;
    }
    execution.attempts.clear();
    this.#remove(id, execution, {
      type: "unavailable",
      reason: "The run is moving to a process that is less busy.",
      rebalancing: true,
    });
  }

  #loadEnded(failure?: Report): void {
    if (this.#loading) this.#options.loaded(failure);
    this.#loading = false;
  }

  #releaseIfDone(id: string, execution: HostedExecution): void {
    if (!this.#retirement?.confirmed || execution.attempts.size > 0 || this.#executions.get(id) !== execution) return;
    this.#remove(id, execution, { type: "unavailable", reason: this.#retirement.reason });
  }

  #remove(id: string, execution: HostedExecution, last?: Report): void {
    this.#executions.delete(id);
    if (execution.attempts.size > 0) this.watchdog.aborted();
    this.#send({ type: "close", id });
    if (this.#executions.size === 0) this.idleSince = performance.now();
    if (this.#closing) this.closeWhenEmpty();
    if (last) execution.report(last);
  }

  #garbled(): void {
    this.kill({
      blamesAttempt: false,
      reason: "The process wrote something that is not a frame to file descriptor 4.",
    });
  }

  #end(why: string): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    const executions = [...this.#executions.values()];
    const reason = this.#masker.text(why).slice(0, MAX_REASON_LENGTH);
    this.#executions.clear();
    this.#options.ended(this);
    if (executions.length > 0)
      this.#options.log("warn", "executions lost their process", { ...this.#logFields(), reason });
    const loading = (this.#loading && this.watchdog.stage !== "starting" && executions.length > 0) || undefined;
    if (loading) this.#loadEnded({ type: "crashed", reason, loading });
    const death = {
      executions,
      at: performance.now(),
      named: this.#named,
      wasGroup: this.workload.group !== undefined,
    };
    // An execution that has left may have left a timer behind, so only the sole one that a process ever had was alone.
    const isShared = this.#launched > 1 || executions.some(({ attempts }) => attempts.size > 1);
    const split = isShared ? splitAfterDeath(death) : undefined;
    // Before `ready` no tenant code has run, so the fault is the platform's. Deferred, as this may be inside a launch.
    queueMicrotask(() => {
      for (const execution of executions) {
        const { report, attempts } = execution;
        const timedOut = this.#verdict?.blamesAttempt && attempts.size > 0 ? [...attempts.keys()] : undefined;
        report(
          this.watchdog.stage === "starting"
            ? { type: "unavailable", reason }
            : { type: "crashed", reason, timedOut, loading, shared: split?.get(execution) },
        );
      }
    });
  }

  #logFields(): Record<string, string> {
    return { ...this.workload.scope, version: this.workload.version };
  }
}

function isSupervisorOnly(report: Report): boolean {
  if (report.type === "queued") return !report.stalled;
  return (
    report.type === "crashed" ||
    (report.type === "unavailable" && (report.moves === undefined || report.rebalancing === true))
  );
}
