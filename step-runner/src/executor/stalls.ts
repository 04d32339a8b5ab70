import { MOVES_BEFORE_ISOLATION } from "@stepwell/sdk/wire";

// A limiter or mutex at module level is shared by the bodies in a process. A body that is dropped while it holds one
// never releases it, and whoever asks next waits for ever. Only a fresh process cures that. Nothing shows what a body
// awaits, so a leaked lock is told from a busy one by whether anyone who could hold it is still there.

/** How long a stalled body waits for its turn, by who might be holding what it waits for. */
const PATIENCE_MS = { nobody: 1_500, otherWorkflow: 10_000, sameWorkflow: 30_000 };
/** How long steps may do nothing at all before a lock inside them is suspected. */
export const INERT_STEP_MS = 5_000;
/** A shorter wait is no sign of a queue. */
const QUEUED_MS = 200;

/** One execution's body, as its neighbours in the process see it. */
export interface Body {
  readonly workflowId: string;
  readonly startedAt: number;
  /** Whether it has a step in flight, and for how long its steps have done nothing that the host can see. */
  steps(): { busy: boolean; inertMs: number };
  /** How often its run has been moved out of a process, and has got no further. */
  readonly moves: number;
  /** Set while it awaits something that is not durable and that the host cannot see. */
  stall?: { since: number /** When a body that had been stalled for longer last went on. */; movedUpAt: number };
}

/** The bodies that share one copy of a bundle's modules. */
export class Neighbourhood {
  readonly #bodies = new Set<Body>();
  readonly #stalled = new Set<Body>();
  /** The workflows of bodies that were dropped before they had finished, and may have held a lock. */
  readonly #dropped = new Set<string>();
  /** A body was moved out, so the process takes no new runs, and a lock has probably leaked. */
  #hasStarved = false;
  /** A run that was moved here went on, so moving is what these runs need. */
  #movingHelped = false;

  get hasDropped(): boolean {
    return this.#dropped.size > 0;
  }

  join(workflowId: string, moves: number, steps: Body["steps"]): Body {
    const body = { workflowId, moves, steps, startedAt: Date.now() };
    this.#bodies.add(body);
    return body;
  }

  leave(body: Body, isFinished: boolean): void {
    this.#stalled.delete(body);
    if (this.#bodies.delete(body) && !isFinished) this.#dropped.add(body.workflowId);
  }

  stalled(body: Body): void {
    const now = Date.now();
    body.stall ??= { since: now, movedUpAt: now };
    this.#stalled.add(body);
  }

  /** The body is not stalled, or no longer. */
  resumed(body: Body): void {
    const { stall } = body;
    if (!stall) return;
    body.stall = undefined;
    this.#stalled.delete(body);
    const now = Date.now();
    if (now - stall.since < QUEUED_MS) return;
    // A lock serves in order, so only those who came later can be in the queue that has just moved.
    for (const other of this.#stalled) if (other.stall && other.stall.since >= stall.since) other.stall.movedUpAt = now;
  }

  /** The body has got further than its journal. */
  progressed(body: Body): void {
    this.#movingHelped ||= body.moves > 0;
  }

  /** The run's new count of moves, if the body is probably waiting for a lock that a dropped body holds. */
  starving(body: Body): number | undefined {
    if (!body.stall || !this.hasDropped) return undefined;
    const quietMs = Date.now() - body.stall.movedUpAt;
    if (quietMs < PATIENCE_MS.nobody) return undefined;
    for (const other of this.#bodies) {
      if (other.stall || other.startedAt > body.stall.movedUpAt) continue;
      if (quietMs < this.#patienceMs(body, other)) return undefined;
    }
    return this.#movingHelped ? 1 : body.moves + 1;
  }

  /** A run of the same workflow that is in a step is the likeliest holder, unless such a run was dropped too. */
  #patienceMs({ workflowId }: Body, other: Body): number {
    if (other.workflowId !== workflowId) return PATIENCE_MS.otherWorkflow;
    return other.steps().busy && !this.#dropped.has(workflowId) ? Number.POSITIVE_INFINITY : PATIENCE_MS.sameWorkflow;
  }

  /** As `starving`, for a body whose steps do nothing. A step is run again only when nothing here could ever free it. */
  starvingInSteps(body: Body): number | undefined {
    const isAtWork = (steps: ReturnType<Body["steps"]>): boolean => steps.busy && steps.inertMs < INERT_STEP_MS;
    return this.#hasStarved && ![...this.#bodies].some(({ steps }) => isAtWork(steps())) ? body.moves + 1 : undefined;
  }

  moved(): void {
    this.#hasStarved = true;
  }

  isOtherAtWork(body: Body): boolean {
    for (const other of this.#bodies) if (other !== body && other.steps().busy) return true;
    return false;
  }

  /** The count of moves that gets the run a process of its own, if another body might be what holds it up. */
  crowded(body: Body): number | undefined {
    return body.stall && (this.hasDropped || this.#bodies.size > 1) ? MOVES_BEFORE_ISOLATION : undefined;
  }
}
