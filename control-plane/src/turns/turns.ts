/** A tenant pauses once its work has taken this long. */
const SLICE_MS = 2;
const MAX_PAUSE_MS = 20;
/** The longest pause after work that could not be cut. */
const MAX_LONG_PAUSE_MS = 1_000;

/** The least that a piece of work counts for, as a Worker's clock stands still while it computes. */
const MIN_COST_MS = 0.05;

/** Lets the event loop serve others. Awaiting the database may not: a local one can answer within the same turn. */
export function nextTurn(pauseMs = 0): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, pauseMs));
}

/** Runs one stage of the work on a value, such as parsing, packing or storing it. Stages must not be nested. */
export type Pace = <T>(stage: () => T | PromiseLike<T>) => Promise<T>;

export const atOnce: Pace = async (stage) => stage();

/** Shares the thread between tenants. */
export interface Turns {
  /**
   * Runs a bounded piece of a tenant's work after its earlier ones. The tenant pauses for as long as its pieces took,
   * so however many requests it sends, they leave half of the thread to others. `work` must not take a turn itself.
   */
  take<T>(tenant: string, work: () => T | PromiseLike<T>): Promise<T>;
  /**
   * For one request's work that cannot be cut and may be long. Each stage has a turn of the event loop to itself, and the
   * tenant pays for all of that turn. If a stage waits for something, the tenant's later work does not wait with it.
   * An older request's stages go first, or many requests would each hold a parsed body at once.
   */
  stages(tenant: string): Pace;
  /** Makes the tenant pause for work that proved long only once it was done. */
  charge(tenant: string, ms: number): void;
  /** Whether the tenant has yet to pause for a `charge`. */
  owes(tenant: string): boolean;
}

interface Queue {
  last: Promise<void>;
  spentMs: number;
  unpaidCharges: number;
  /** The stages that wait, oldest request first. */
  stages: Array<{ request: number; begin(): void }>;
}

/** For a home where one thread serves every request. */
export function sharedTurns(): Turns {
  const queues = new Map<string, Queue>();
  let requests = 0;
  function queueOf(tenant: string): Queue {
    const queue = queues.get(tenant) ?? { last: Promise.resolve(), spentMs: 0, unpaidCharges: 0, stages: [] };
    queues.set(tenant, queue);
    return queue;
  }
  return {
    take(tenant, work) {
      const queue = queueOf(tenant);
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
    stages(tenant) {
      const queue = queueOf(tenant);
      const request = ++requests;
      return async (stage) => {
        await new Promise<void>((begin) => {
          queue.stages.push({ request, begin });
          queue.stages.sort((a, b) => a.request - b.request);
          queue.last = queue.last.then(() => runNextStage(queue));
        });
        // Set before the stage runs, so it ends as soon as the stage's turn has.
        const turn = nextTurn();
        try {
          return await stage();
        } finally {
          await turn;
        }
      };
    },
    charge(tenant, ms) {
      const queue = queueOf(tenant);
      queue.unpaidCharges++;
      queue.last = queue.last.then(() => longPause(ms)).then(() => void queue.unpaidCharges--);
    },
    owes: (tenant) => (queues.get(tenant)?.unpaidCharges ?? 0) > 0,
  };
}

async function runNextStage({ stages }: Queue): Promise<void> {
  const startedAt = performance.now();
  stages.shift()?.begin();
  await nextTurn();
  const spentMs = performance.now() - startedAt;
  // The pause also lets this request ask for its next stage before a younger one is chosen.
  if (spentMs >= SLICE_MS || stages.length > 0) await longPause(spentMs);
}

function longPause(ms: number): Promise<void> {
  return nextTurn(Math.min(ms, MAX_LONG_PAUSE_MS));
}

/** For a home with many control planes and a remote database, where one request may not wait for another's timer. */
export const immediateTurns: Turns = {
  take: async (_tenant, work) => work(),
  stages: () => atOnce,
  charge() {},
  owes: () => false,
};

/** Up to this size, all the stages of a value together take a few milliseconds. */
export const SMALL_BYTES = 128 * 1024;

/** The pace for a value of this size. A small value waits for nothing. */
export function paceFor(turns: Turns, tenant: string, bytes: number): Pace {
  return bytes <= SMALL_BYTES ? atOnce : turns.stages(tenant);
}
