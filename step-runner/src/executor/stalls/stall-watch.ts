import type { Report, Task, Workload } from "@stepwell/sdk/wire";
import type { ExecutorHost } from "../host.ts";
import type { RunLogger } from "../run-logger.ts";
import type { AttemptPool } from "../steps/attempt-pool.ts";
import {
  type MoveCause,
  STEP_WITHOUT_IO_MS,
  type StarvationDetector,
  type WatchedBody,
} from "./starvation-detector.ts";

export interface StallWatchOptions {
  host: ExecutorHost;
  task: Exclude<Task, { type: "describe" }>;
  workload: Workload;
  starvation: StarvationDetector;
  logger: RunLogger;
  attempts: AttemptPool;
  /** Whether the body has a timer or request of its own under way. */
  hasPendingIo(): boolean;
  report(report: Report): void;
  wakeReplay(): void;
  closeExecution(): void;
}

/** How long a body may be stalled with nothing durable happening. */
const STALL_TIMEOUT_MS = 15 * 60_000;
/** How long a stall lasts before it is reported, by whether pending I/O explains it. */
const REPORT_AFTER_MS = { unexplained: 5_000, explained: 30_000 };

const STALLED_REASON =
  "The body awaits a promise that is not durable, and has made no progress. The likely cause is a limiter, mutex or " +
  "queue that it shares with other runs, or slow work outside a step. Take locks and do slow work inside a step. " +
  "After 15 minutes of this the run fails.";

const MOVED_REASON =
  "The body is starting again in a fresh process. It probably waited for a limiter or mutex at module level " +
  "that another run held when it went to sleep. A lock does not hold between processes.";

const STEP_WITHOUT_IO_WARNING =
  "It has set no timer and sent nothing for 30 s. If it waits for a lock that another run takes around ctx.step, " +
  "that run may have gone to sleep with it, and only the step's timeout will free it. Take that lock only inside steps.";

/**
 * Watches one execution for stalls. A body is stalled while it awaits an ordinary promise, which the journal cannot
 * settle. The watch reports a long stall, and moves the run to a fresh process when the `StarvationDetector` says so.
 * A move closes the execution, and the run actor opens another.
 */
export class StallWatch {
  readonly #options: StallWatchOptions;
  readonly #starvation: StarvationDetector;
  readonly #body: WatchedBody;
  /** Since when the body has requested nothing, and whether that has been reported. */
  #stall: { since: number; isReported?: true } | undefined;
  /** Since when the body has been stalled at this journal entry. */
  #timeoutStart: { seq: number; at: number } | undefined;
  #stepTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(options: StallWatchOptions) {
    const { starvation, task, workload, attempts } = options;
    this.#options = options;
    this.#starvation = starvation;
    this.#body = starvation.add(task.run.workflowId, workload.moves ?? 0, attempts);
  }

  /** When the queue of a lock that the stalled body may be waiting for last advanced, or 0. */
  get lockQueueAdvancedAt(): number {
    return this.#body.stall?.queueAdvancedAt ?? 0;
  }

  /** Notes that the body is stalled, and reports a long stall. A move closes the execution, so check for that after. */
  noteStallAndMoveIfStarved(): void {
    if (this.#options.hasPendingIo()) this.#starvation.clearStall(this.#body);
    else this.#starvation.stalled(this.#body);
    if (this.#starvation.isBodyStarved(this.#body)) this.#move("starved body");
    const { stall } = this.#body;
    if (this.#options.task.type === "run")
      this.#reportStallAfter(stall ? REPORT_AFTER_MS.unexplained : REPORT_AFTER_MS.explained);
  }

  /** The body has requested an operation, has ended, or waits only for the journal. */
  clearStall(): void {
    this.#stall = undefined;
    this.#starvation.clearStall(this.#body);
  }

  /** The run has got further than its journal. */
  runProgressed(): void {
    this.#starvation.progressed(this.#body);
  }

  /** Whether the body has been stalled at the journal entry `seq` for too long, counted from the first call for `seq`. */
  hasStallTimedOut(seq: number): boolean {
    const now = Date.now();
    if (this.#timeoutStart?.seq !== seq) this.#timeoutStart = { seq, at: now };
    return now - Math.max(this.#timeoutStart.at, this.lockQueueAdvancedAt) > STALL_TIMEOUT_MS;
  }

  /** Before a stall is blamed on the body, the run is tried in a process of its own. Returns whether it was moved. */
  moveToOwnProcess(): boolean {
    return this.#starvation.mayBeBlockedByOthers(this.#body) && this.#move("isolation");
  }

  /** Checks on the running steps in a while, as they may be waiting for a lock that a dropped body holds. */
  watchSteps(): void {
    if (this.#options.host.hasStartedIo) this.#stepTimer ??= setTimeout(() => this.#checkSteps(), STEP_WITHOUT_IO_MS);
  }

  isOtherRunInStep(): boolean {
    return this.#starvation.isOtherRunInStep(this.#body);
  }

  /** `isFinished` says that no code of the body is left waiting, so it cannot still hold a lock. */
  close(isFinished: boolean): void {
    clearTimeout(this.#stepTimer);
    this.#starvation.remove(this.#body, isFinished);
  }

  #reportStallAfter(delayMs: number): void {
    this.#stall ??= { since: Date.now() };
    if (this.#stall.isReported || Date.now() - this.#stall.since < delayMs) return;
    this.#stall.isReported = true;
    this.#options.report({ type: "queued", reason: STALLED_REASON, stalled: true });
  }

  #checkSteps(): void {
    this.#stepTimer = undefined;
    const { attempts, logger, wakeReplay } = this.#options;
    const { msAwaitingFirstIo, latest } = attempts;
    const isMoved =
      msAwaitingFirstIo >= STEP_WITHOUT_IO_MS && this.#starvation.areStepsStarved() && this.#move("starved steps");
    // Runs store an id that is derived from the topic, so the topic's spelling is fixed.
    if (!isMoved && this.#starvation.hasDroppedBodies && msAwaitingFirstIo >= REPORT_AFTER_MS.explained)
      logger.warnOnce(latest, "a step", [{ topic: "inert step", explain: () => STEP_WITHOUT_IO_WARNING }]);
    wakeReplay();
  }

  /** Hands the run back to its actor and closes the execution. Returns false if the host or server cannot move runs. */
  #move(cause: MoveCause): boolean {
    const { host, task, workload, report, closeExecution } = this.#options;
    if (!host.canReplaceProcess || workload.moves === undefined) return false;
    const moves = this.#starvation.moveCountAfter(this.#body, cause);
    this.#starvation.runMoved();
    if (task.type === "run") report({ type: "log", level: "warn", message: MOVED_REASON, once: "moved" });
    report({ type: "unavailable", reason: MOVED_REASON, moves });
    closeExecution();
    return true;
  }
}
