import { MOVES_BEFORE_ISOLATION } from "@stepwell/sdk/wire";

// A limiter or mutex at module level is shared by the bodies in a process. A body that is dropped while it holds such a
// lock never releases it, so the next body to ask is starved, and only a fresh process cures that. Nothing shows what a
// body awaits, so a leaked lock is told from a busy one by whether any possible holder is still running.

/** How long a stalled body waits before it counts as starved, by which running body might hold its lock. */
const STARVED_AFTER_MS = { nobody: 1_500, otherWorkflow: 10_000, sameWorkflow: 30_000 };
/** How long steps may run without any I/O before a lock inside them is suspected. */
export const STEP_WITHOUT_IO_MS = 5_000;
/** A shorter stall is no sign that the body was in a lock's queue. */
const MIN_QUEUED_MS = 200;

/** What the detector knows of one execution's body. */
export interface WatchedBody {
  readonly workflowId: string;
  readonly startedAt: number;
  /** As in the execution's `AttemptPool`. */
  readonly attempts: { readonly hasLocalAttempt: boolean; readonly msAwaitingFirstIo: number };
  /** How often the run has been moved out of a process without getting further. */
  readonly moves: number;
  /** Set while the body awaits an ordinary promise and has no pending I/O. */
  stall?: {
    since: number;
    /** When a body that had been stalled for longer last resumed. At first it equals `since`. */
    queueAdvancedAt: number;
  };
}

/** Why a run is moved. `isolation` is the last try before a stall is blamed on the body. */
export type MoveCause = "starved body" | "starved steps" | "isolation";

/** Follows all bodies that share one copy of a bundle's modules, and decides which runs should move to a fresh process. */
export class StarvationDetector {
  readonly #bodies = new Set<WatchedBody>();
  readonly #stalled = new Set<WatchedBody>();
  /** The workflows of bodies that were dropped before they had finished, and may have held a lock. */
  readonly #droppedWorkflows = new Set<string>();
  /** A run was moved out, so the process takes no new runs, and a lock has probably leaked. */
  #hasMovedRun = false;
  /** A run that was moved here made progress, so a move is enough to free this bundle's runs. */
  #hasMovingHelped = false;

  get hasDroppedBodies(): boolean {
    return this.#droppedWorkflows.size > 0;
  }

  add(workflowId: string, moves: number, attempts: WatchedBody["attempts"]): WatchedBody {
    const body = { workflowId, moves, attempts, startedAt: Date.now() };
    this.#bodies.add(body);
    return body;
  }

  remove(body: WatchedBody, isFinished: boolean): void {
    this.#stalled.delete(body);
    if (this.#bodies.delete(body) && !isFinished) this.#droppedWorkflows.add(body.workflowId);
  }

  stalled(body: WatchedBody): void {
    const now = Date.now();
    body.stall ??= { since: now, queueAdvancedAt: now };
    this.#stalled.add(body);
  }

  /** Ends the body's stall, if it has one. */
  clearStall(body: WatchedBody): void {
    const { stall } = body;
    if (!stall) return;
    body.stall = undefined;
    this.#stalled.delete(body);
    const now = Date.now();
    if (now - stall.since < MIN_QUEUED_MS) return;
    // A lock serves in order, so only bodies that stalled later can be in the queue that has just advanced.
    for (const other of this.#stalled)
      if (other.stall && other.stall.since >= stall.since) other.stall.queueAdvancedAt = now;
  }

  /** The body has got further than its journal. */
  progressed(body: WatchedBody): void {
    this.#hasMovingHelped ||= body.moves > 0;
  }

  runMoved(): void {
    this.#hasMovedRun = true;
  }

  isOtherRunInStep(body: WatchedBody): boolean {
    for (const other of this.#bodies) if (other !== body && other.attempts.hasLocalAttempt) return true;
    return false;
  }

  /** Whether a stalled body is probably waiting for a lock that a dropped body holds. */
  isBodyStarved(body: WatchedBody): boolean {
    if (!body.stall || !this.hasDroppedBodies) return false;
    const waitedMs = Date.now() - body.stall.queueAdvancedAt;
    if (waitedMs < STARVED_AFTER_MS.nobody) return false;
    for (const other of this.#bodies) {
      if (other.stall || other.startedAt > body.stall.queueAdvancedAt) continue;
      if (waitedMs < this.#starvedAfterMs(body, other)) return false;
    }
    return true;
  }

  /**
   * Whether steps that have done no I/O are probably waiting for a leaked lock. Moving a run makes its steps run again,
   * so this needs strong evidence: another run has been moved already, and no step is active that could free the lock.
   */
  areStepsStarved(): boolean {
    const hasActiveStep = ({ attempts }: WatchedBody): boolean =>
      attempts.hasLocalAttempt && attempts.msAwaitingFirstIo < STEP_WITHOUT_IO_MS;
    return this.#hasMovedRun && ![...this.#bodies].some(hasActiveStep);
  }

  /** Whether the body is stalled in a process where another body, running or dropped, could be the cause. */
  mayBeBlockedByOthers(body: WatchedBody): boolean {
    return body.stall !== undefined && (this.hasDroppedBodies || this.#bodies.size > 1);
  }

  /** The run's count of moves after this one. At `MOVES_BEFORE_ISOLATION` the run actor gives it a process of its own. */
  moveCountAfter(body: WatchedBody, cause: MoveCause): number {
    if (cause === "isolation") return MOVES_BEFORE_ISOLATION;
    // Where a move has freed another run, a shared process will do for this one too, so its count starts again.
    if (cause === "starved body" && this.#hasMovingHelped) return 1;
    return body.moves + 1;
  }

  /** A run of the same workflow that is in a step is the likeliest holder, unless such a run was dropped too. */
  #starvedAfterMs({ workflowId }: WatchedBody, holder: WatchedBody): number {
    if (holder.workflowId !== workflowId) return STARVED_AFTER_MS.otherWorkflow;
    const isLikelyHolder = holder.attempts.hasLocalAttempt && !this.#droppedWorkflows.has(workflowId);
    return isLikelyHolder ? Number.POSITIVE_INFINITY : STARVED_AFTER_MS.sameWorkflow;
  }
}
