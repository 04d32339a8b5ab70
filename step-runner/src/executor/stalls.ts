import { MOVES_BEFORE_ISOLATION } from "@stepwell/sdk/wire";

// A limiter or mutex at module level is shared by the bodies in a process. A body that is dropped while it holds one
// never releases it, and whoever asks next waits for ever. Only a fresh process cures that. Nothing shows what a body
// awaits, so a leaked lock is told from a busy one by whether anyone who could hold it is still there.

/** How long a stalled body waits for its turn, by who might be holding what it waits for. */
const PATIENCE_MS = { nobody: 1_500, otherWorkflow: 10_000, sameWorkflow: 30_000 };
/** A shorter wait is no sign of a queue. */
const QUEUED_MS = 200;

/** One execution's body, as its neighbours in the process see it. */
export interface Body {
  readonly workflowId: string;
  readonly startedAt: number;
  /** How often its run has been moved out of a process, and has got no further. */
  readonly moves: number;
  /** Set while it awaits something that is not durable and that the host cannot see. */
  stall?: { since: number /** When a body that had been stalled for longer last went on. */; movedUpAt: number };
}

/** The bodies that share one copy of a bundle's modules. */
export class Neighbourhood {
  readonly #bodies = new Set<Body>();
  readonly #stalled = new Set<Body>();
  /** A body was dropped before it had finished, and may have held a lock. */
  #hasDropped = false;
  /** A run that was moved here went on, so moving is what these runs need. */
  #movingHelped = false;

  join(workflowId: string, moves: number): Body {
    const body = { workflowId, moves, startedAt: Date.now() };
    this.#bodies.add(body);
    return body;
  }

  leave(body: Body, isFinished: boolean): void {
    this.#stalled.delete(body);
    if (this.#bodies.delete(body) && !isFinished) this.#hasDropped = true;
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
    if (!body.stall || !this.#hasDropped) return undefined;
    const quietMs = Date.now() - body.stall.movedUpAt;
    if (quietMs < PATIENCE_MS.nobody) return undefined;
    for (const other of this.#bodies) {
      if (other.stall || other.startedAt > body.stall.movedUpAt) continue;
      if (quietMs < PATIENCE_MS[other.workflowId === body.workflowId ? "sameWorkflow" : "otherWorkflow"])
        return undefined;
    }
    return this.#movingHelped ? 1 : body.moves + 1;
  }

  /** The count of moves that gets the run a process of its own, if another body might be what holds it up. */
  crowded(body: Body): number | undefined {
    return body.stall && (this.#hasDropped || this.#bodies.size > 1) ? MOVES_BEFORE_ISOLATION : undefined;
  }
}
