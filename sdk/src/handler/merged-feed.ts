import { hasCode } from "../client/errors.ts";
import type { Client } from "../client/index.ts";
import { endsRun } from "../client/records.ts";
import type { UnavailableFrame } from "../client/shared-run-feed.ts";
import { overLimit } from "../protocol/values/index.ts";
import type * as wire from "../protocol/wire/index.ts";
import type { Feed, FeedEvent } from "./feed.ts";
import type { RequestGuard } from "./request-guard.ts";
import { noSuchRun, refusal, withoutStacks } from "./responses.ts";

const MAX_RUNS = 100;

/** Parses each `run=<seq>:<id>` of the query: a run, and the last of its frames that the caller has. */
export function readCursors(query: URLSearchParams): Map<string, number> {
  const values = query.getAll("run");
  if (values.length > MAX_RUNS)
    throw refusal("invalid_request", overLimit("The feed", values.length, MAX_RUNS, "runs"));
  return new Map(
    values.map((value) => {
      const [, after, runId] = /^(\d{1,15}):(.+)$/s.exec(value) ?? [];
      if (runId === undefined) throw refusal("invalid_request", "Write each `run` as <seq>:<id>, such as 0:my-run.");
      return [runId, Number(after)];
    }),
  );
}

/** The feeds of several runs as one. A run that the caller may not follow is reported, and the others go on. */
export async function mergedFeed(client: Client, guard: RequestGuard, cursors: Map<string, number>): Promise<Feed> {
  const refused: string[] = [];
  await Promise.all(
    [...cursors.keys()].map((runId) =>
      guard.run(runId, "subscribe").catch((error: unknown) => {
        if (!(error instanceof Response || hasCode(error, "not_found") || hasCode(error, "invalid_request")))
          throw error;
        refused.push(runId);
        cursors.delete(runId);
      }),
    ),
  );

  async function* events(): AsyncGenerator<FeedEvent> {
    // Sorted, as the order in which they were refused would tell which of them exist.
    for (const runId of refused.sort()) {
      const { message } = noSuchRun();
      const data: UnavailableFrame = { type: "run.unavailable", runId, at: Date.now(), error: "not_found", message };
      yield { data };
    }
    if (cursors.size === 0) return;
    const query = (): { run: string[] } => ({ run: [...cursors].map(([runId, after]) => `${after}:${runId}`) });
    const options = { query, signal: guard.signal };
    for await (const { data } of client.events<wire.RunFrame | UnavailableFrame>("/api/runs/subscribe", options)) {
      if (data.type === "run.unavailable" || endsRun(data)) cursors.delete(data.runId);
      else cursors.set(data.runId, data.seq);
      yield { data: withoutStacks(data) };
      if (cursors.size === 0) return;
    }
  }
  return {
    events: events(),
    recheck: (fresh) => Promise.all([...cursors.keys()].map((runId) => fresh.run(runId, "subscribe"))),
  };
}
