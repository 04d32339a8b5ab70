import { backgroundTimers, type Timers } from "@stepwell/sdk/wire";
import type { Launcher } from "../../executor/index.ts";
import { FairScheduler } from "./fair-scheduler.ts";
import { QueuedExecution, type QueueState } from "./queued-execution.ts";

/** An execution whose run actor has been silent for this long may have been replaced, and is not worth a permit. */
const UNANSWERED_MS = 10_000;

export interface ExecutionQueueOptions {
  capacity: number;
  /** What the permits stand for, in the plural, to tell a run why it is queued. */
  permitName: string;
  /** Whether an execution keeps its permit while it is idle. */
  holdsWhileIdle?: boolean;
  timers?: Timers;
}

/** Holds executions back until there is a permit for them. An idle execution gives its permit up. */
export class ExecutionQueue {
  readonly scheduler: FairScheduler;
  readonly #state: QueueState;
  #isReclaiming = false;

  constructor(inner: Launcher, options: ExecutionQueueOptions) {
    const { capacity, permitName, holdsWhileIdle = false, timers = backgroundTimers } = options;
    this.scheduler = new FairScheduler(capacity, timers);
    this.#state = {
      inner,
      scheduler: this.scheduler,
      permitName,
      holdsWhileIdle,
      timers,
      unlaunched: new Set(),
      unanswered: new Map(),
      onContention: () => this.#reclaimPermits(),
    };
  }

  readonly launch: Launcher = (open, report, askForCredit) =>
    new QueuedExecution(this.#state, open, report, askForCredit);

  /** Hands back every execution that has not begun. */
  refuseQueued(reason: string): void {
    for (const execution of this.#state.unlaunched) execution.refuse(reason);
  }

  /** Takes permits back from executions that the run actor does not answer, for as long as others are waiting. */
  #reclaimPermits(): void {
    if (this.#isReclaiming || this.scheduler.queued === 0) return;
    this.#isReclaiming = true;
    for (const [execution, since] of this.#state.unanswered)
      if (performance.now() - since >= UNANSWERED_MS) execution.yieldPermit();
    this.#state.timers.after(UNANSWERED_MS / 2, () => {
      this.#isReclaiming = false;
      this.#reclaimPermits();
    });
  }
}
