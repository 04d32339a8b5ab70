import { MOVES_BEFORE_ISOLATION } from "@stepwell/sdk/wire";

// A limiter or mutex at module level is shared by the bodies in a process. A body that is dropped while it holds such a
// lock never releases it, so the next body to ask is starved, and only a fresh process cures that. Nothing shows what a
// body awaits, so a leaked lock is told from a busy one by whether any possible holder is still running.

/** How long a stalled body waits before it counts as starved, by who might be holding its lock. */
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
  readonly attempts: { readonly busy: boolean; readonly msWithoutIo: number };
  /** How often the run has been moved out of a process without getting further. */
  readonly moves: number;
  /** Set while the body awaits an ordinary promise and has no pending I/O. */
  stall?: {
    since: number;
    /** When a body that had been stalled for longer last resumed. At first it equals `since`. */
    queueAdvancedAt: number;
  };
}

/**
 * Follows all bodies that share one copy of a bundle's modules, and decides which runs should move to a fresh process.
 * Each `moves…` method returns the run's new count of moves, or `undefined` if the run should stay.
 */
export class StarvationDetector {
  readonly #bodies = new Set<WatchedBody>();
  readonly #stalled = new Set<WatchedBody>();
  /** The workflows of bodies that were dropped before they had finished, and may have held a lock. */
  readonly #droppedWorkflows = new Set<string>();
  /** A run was moved out, so the process takes no new runs, and a lock has probably leaked. */
  #hasMovedRun = false;
  /** A run that was moved here made progress, so moving is what these runs need. */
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
  resumed(body: WatchedBody): void {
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
    for (const other of this.#bodies) if (other !== body && other.attempts.busy) return true;
    return false;
  }

  /** For a stalled body, which moves if it is probably waiting for a lock that a dropped body holds. */
  movesIfBodyStarved(body: WatchedBody): number | undefined {
    if (!body.stall || !this.hasDroppedBodies) return undefined;
    const waitedMs = Date.now() - body.stall.queueAdvancedAt;
    if (waitedMs < STARVED_AFTER_MS.nobody) return undefined;
    for (const other of this.#bodies) {
      if (other.stall || other.startedAt > body.stall.queueAdvancedAt) continue;
      if (waitedMs < this.#starvedAfterMs(body, other)) return undefined;
    }
    return this.#hasMovingHelped ? 1 : body.moves + 1;
  }

  /** For a body whose steps do no I/O. A move repeats them, so it comes only when no step here could free them. */
  movesIfStepsStarved(body: WatchedBody): number | undefined {
    const hasActiveStep = ({ attempts }: WatchedBody): boolean =>
      attempts.busy && attempts.msWithoutIo < STEP_WITHOUT_IO_MS;
    return this.#hasMovedRun && ![...this.#bodies].some(hasActiveStep) ? body.moves + 1 : undefined;
  }

  /** For a stalled body that another might be holding up. This count gets the run a process of its own. */
  movesToIsolate(body: WatchedBody): number | undefined {
    return body.stall && (this.hasDroppedBodies || this.#bodies.size > 1) ? MOVES_BEFORE_ISOLATION : undefined;
  }

  /** A run of the same workflow that is in a step is the likeliest holder, unless such a run was dropped too. */
  #starvedAfterMs({ workflowId }: WatchedBody, holder: WatchedBody): number {
    if (holder.workflowId !== workflowId) return STARVED_AFTER_MS.otherWorkflow;
    const isLikelyHolder = holder.attempts.busy && !this.#droppedWorkflows.has(workflowId);
    return isLikelyHolder ? Number.POSITIVE_INFINITY : STARVED_AFTER_MS.sameWorkflow;
  }
}
