import { BASE_PROTOCOL, type JournalEntry, type Outcome, type Report, randomHex, type Task } from "@stepwell/sdk/wire";
import type { ActorContext } from "../../actors/actor.ts";
import type { PlacementRequest } from "../../fleets/runners.ts";
import type { LeaseUpdate } from "../decisions/run-event.ts";
import { takePage } from "../journal-pages.ts";
import type { Lease } from "../state.ts";
import { ExecutionDriver } from "./execution-driver.ts";

export interface RunnerQuery extends Pick<PlacementRequest, "scope" | "version"> {
  task(publicUrl: string): Task;
  /** The entries past `after`, for a task that replays. */
  journal?(after: number): Iterable<JournalEntry>;
  isolate?: boolean;
  timeoutMs: number;
}

/**
 * Has a runner do a task that has no effects, and so needs no lease: reading a manifest, computing keys or checking a
 * journal. An error in tenant code is an outcome. A platform fault rejects, and the caller may ask again.
 */
export async function queryRunner(context: ActorContext, query: RunnerQuery): Promise<Outcome> {
  try {
    return await sendQuery(context, query);
  } catch (error) {
    if (error instanceof StarvedError && !query.isolate) return sendQuery(context, { ...query, isolate: true });
    throw error;
  }
}

/** The task made no progress, perhaps because of other runs in its process. */
class StarvedError extends Error {}

/** Drives the query under a lease that is only in memory, and that any fault ends. */
function sendQuery(context: ActorContext, query: RunnerQuery): Promise<Outcome> {
  const { scope, version, journal, isolate, timeoutMs } = query;
  const lease: Lease = { epoch: 0, acked: 0, since: context.clock.now() };
  let replayTo = 0;
  let isQueued = false;
  let cancelTimer: (() => void) | undefined;
  return new Promise((resolve, reject) => {
    const driver = new ExecutionDriver(context, {
      id: randomHex(),
      placement: { scope, version },
      open({ workload, publicUrl }) {
        const task = query.task(publicUrl);
        if ("replayTo" in task) replayTo = task.replayTo;
        cancelTimer = context.clock.after(timeoutMs, timeOut);
        return { protocol: BASE_PROTOCOL, epoch: 0, workload: { ...workload, isolate, moves: 0 }, task };
      },
      journalEnd: () => replayTo,
      page(after, through) {
        try {
          return takePage(journal?.(after) ?? [], through);
        } catch (cause) {
          return void finish(new Error("The run's journal could not be read.", { cause }));
        }
      },
      hasLongJournal: () => false,
      isStopping: () => false,
      update(update) {
        const result = apply(update);
        if (result) finish(result);
        else driver.sync(lease);
      },
    });

    function apply(update: LeaseUpdate): Outcome | Error | undefined {
      if (update.type === "placed") return undefined;
      if (update.type === "gone") return new Error("The runner dropped the work.");
      if (update.type !== "reports") return new Error(update.reason);
      lease.acked += update.reports.length;
      if (update.reports.length > 0) isQueued = update.reports.at(-1)?.type === "queued";
      return update.reports.map(resultOf).find(Boolean);
    }

    function timeOut(): void {
      const message = `The workflow's code gave no answer within ${timeoutMs} ms.`;
      if (isQueued) finish(new Error("The runner has no room."));
      else finish({ status: "error", error: { name: "TimeoutError", code: "TIMEOUT", message } });
    }

    function finish(result: Outcome | Error): void {
      cancelTimer?.();
      driver.close();
      if (result instanceof Error) reject(result);
      else resolve(result);
    }

    driver.sync(lease);
  });
}

function resultOf(report: Report): Outcome | Error | undefined {
  switch (report.type) {
    case "return":
      return report.outcome;
    case "broken":
      return { status: "error", error: report.error };
    case "crashed": {
      const code = report.loading ? "BUNDLE_LOAD_FAILED" : "PROCESS_CRASHED";
      return { status: "error", error: { name: "ProcessError", code, message: `The process died: ${report.reason}` } };
    }
    case "unavailable":
      return report.moves === undefined ? new Error(report.reason) : new StarvedError(report.reason);
    default:
      return undefined;
  }
}

/** Parses a query's result. `undefined` unless it is JSON that fits the schema. */
export function parseAnswer<T>(schema: { safeParse(value: unknown): { data?: T } }, value: string): T | undefined {
  try {
    return schema.safeParse(JSON.parse(value)).data;
  } catch {
    return undefined;
  }
}
