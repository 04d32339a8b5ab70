import type { Scope } from "@stepwell/sdk/wire";
import type { Caller } from "../../actors/actor.ts";
import { callActor } from "../../actors/calls.ts";
import { runAddress } from "../../contracts/actor-addresses.ts";

/** A search that would need more calls than this gives up. The runs still show what they wait for. */
const MAX_CALLS = 500;

interface Victim {
  runId: string;
  limiter: string;
}

/**
 * Walks the wait-for graph from a full concurrency limiter: its holders, their children, the limiters those queue at,
 * and so on. If no run in it can move, returns the queued child to refuse. Every limiter in the cycle picks the same
 * child. The walk is not atomic, so it is done twice and must give the same graph.
 */
export async function findDeadlock(call: Caller, scope: Scope, limiter: string): Promise<Victim | undefined> {
  const first = await snapshotWaitGraph(call, scope, limiter);
  if (!first || JSON.stringify(first) !== JSON.stringify(await snapshotWaitGraph(call, scope, limiter)))
    return undefined;
  return first.queued.sort((a, b) => (a.runId < b.runId ? -1 : 1))[0];
}

async function snapshotWaitGraph(
  call: Caller,
  scope: Scope,
  start: string,
): Promise<{ runs: string[]; queued: Victim[] } | undefined> {
  const limiters = new Set([start]);
  const runs = new Set<string>();
  const queued: Victim[] = [];
  try {
    // A set that grows while it is walked gives a breadth-first search.
    for (const name of limiters) {
      const holders = await callActor(call, { kind: "slots", name }, "holders", {});
      if (!holders) return undefined;
      const pending = new Set(holders);
      for (const runId of pending) {
        if (runs.has(runId)) continue;
        runs.add(runId);
        const blockers =
          runs.size + limiters.size <= MAX_CALLS && (await callActor(call, runAddress(scope, runId), "blockers", {}));
        if (!blockers) return undefined;
        if (blockers.children) {
          for (const child of blockers.children) pending.add(child);
        } else {
          // A holder that is still queued has not received its `admit` call yet, and will move.
          if (holders.includes(runId)) return undefined;
          limiters.add(blockers.gate);
          if (blockers.isChild) queued.push({ runId, limiter: blockers.gate });
        }
      }
    }
    return { runs: [...runs], queued };
  } catch {
    // An actor could not be reached. The next probe tries again.
    return undefined;
  }
}
