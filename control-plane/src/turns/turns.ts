/** A tenant pauses once its work has taken this long. */
const SLICE_MS = 2;
const MAX_PAUSE_MS = 20;

/** The least that a piece of work counts for, as a Worker's clock stands still while it computes. */
const MIN_COST_MS = 0.05;

/** Lets the event loop serve others. Awaiting the database does not: a local one answers within the same turn. */
export function nextTurn(pauseMs = 0): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, pauseMs));
}

/** Shares the thread between tenants. */
export interface Turns {
  /**
   * Runs a bounded piece of a tenant's work after its earlier ones. The tenant pauses for as long as its pieces took,
   * so however many requests it sends, they leave half of the thread to others. `work` must not take a turn itself.
   */
  take<T>(tenant: string, work: () => T | PromiseLike<T>): Promise<T>;
}

/** For a home where one thread serves every request. */
export function sharedTurns(): Turns {
  const queues = new Map<string, { last: Promise<void>; spentMs: number }>();
  return {
    take(tenant, work) {
      const queue = queues.get(tenant) ?? { last: Promise.resolve(), spentMs: 0 };
      queues.set(tenant, queue);
      let startedAt = 0;
      const result = queue.last.then(() => {
        startedAt = performance.now();
        return work();
      });
      const pay = async (): Promise<void> => {
        queue.spentMs += Math.max(performance.now() - startedAt, MIN_COST_MS);
        if (queue.spentMs < SLICE_MS) return;
        await nextTurn(Math.min(queue.spentMs, MAX_PAUSE_MS));
        queue.spentMs = 0;
      };
      queue.last = result.then(pay, pay);
      return result;
    },
  };
}

/** For a home with many control planes and a remote database, where one request may not wait for another's timer. */
export const immediateTurns: Turns = { take: async (_tenant, work) => work() };
