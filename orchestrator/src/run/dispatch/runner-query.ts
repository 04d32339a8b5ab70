import { BASE_PROTOCOL, type JournalEntry, type Outcome, type Report, randomHex, type Task } from "@stepwell/sdk/wire";
import type { ActorContext } from "../../actors/actor.ts";
import type { PlacementRequest } from "../../fleets/runners.ts";
import { takePage } from "../journal-pages.ts";

export interface RunnerQuery extends PlacementRequest {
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

async function sendQuery(context: ActorContext, query: RunnerQuery): Promise<Outcome> {
  const { scope, version, runId, journal, isolate, timeoutMs } = query;
  const release = context.hold();
  try {
    const placed = await context.services.runners.place({ scope, version, runId });
    const workload = { ...placed.workload, isolate, moves: 0 };
    const task = query.task(placed.publicUrl);
    const id = randomHex();
    return await new Promise<Outcome>((resolve, reject) => {
      let sentThrough = 0;
      let isQueued = false;
      const finish = (result: Outcome | Error): void => {
        cancelTimer();
        link.send({ type: "close", id });
        link.close();
        if (result instanceof Error) reject(result);
        else resolve(result);
      };
      const sendPage = (): void => {
        if (!journal || !("replayTo" in task)) return;
        try {
          const { entries, more } = takePage(journal(sentThrough), task.replayTo);
          sentThrough = entries.at(-1)?.seq ?? sentThrough;
          link.send({ type: "journal", id, entries, ack: 0, more: more || undefined });
        } catch (cause) {
          finish(new Error("The run's journal could not be read.", { cause }));
        }
      };
      const link = context.services.runners.link(scope, placed.runner, id, {
        receive(reply): void {
          if (reply.type === "next") sendPage();
          if (reply.type === "gone") finish(new Error("The runner dropped the work."));
          if (reply.type !== "reports") return;
          isQueued = reply.reports.at(-1)?.type === "queued";
          const result = reply.reports.map(resultOf).find(Boolean);
          if (result) finish(result);
        },
        closed: (reason) => finish(new Error(reason)),
      });
      const cancelTimer = context.clock.after(timeoutMs, () => {
        const message = `The workflow's code gave no answer within ${timeoutMs} ms.`;
        if (isQueued) finish(new Error("The runner has no room."));
        else finish({ status: "error", error: { name: "TimeoutError", code: "TIMEOUT", message } });
      });
      link.send({ type: "open", id, protocol: BASE_PROTOCOL, epoch: 0, workload, task });
      sendPage();
    });
  } finally {
    release();
  }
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
