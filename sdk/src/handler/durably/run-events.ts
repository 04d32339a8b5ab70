import type { Client } from "../../client/index.ts";
import { endsRun } from "../../client/records.ts";
import { runPath } from "../../client/runs.ts";
import type * as wire from "../../protocol/wire/index.ts";
import { nameOf } from "../../protocol/wire/index.ts";
import type { FeedEvent } from "../feed.ts";
import type { RequestGuard } from "../request-guard.ts";
import { type DurablyEvent, eventFields, isoTime, leaseFrom } from "./records.ts";
import { StepEvents } from "./step-events.ts";

/** Durably's hooks never close a finished stream, so the browser is told to put off reconnecting for a day. */
const NEVER_MS = 86_400_000;

/** The events of `/subscribe`. The run's history stands in for Durably's snapshot, so early logs are not lost. */
export async function* runEvents(
  client: Client,
  guard: RequestGuard,
  run: wire.Run,
  after: number,
): AsyncGenerator<FeedEvent> {
  const steps = new StepEvents();
  let startedAt = run.createdAt;

  async function translate(frame: wire.RunFrame): Promise<DurablyEvent | undefined> {
    switch (frame.type) {
      case "run.started":
        startedAt = frame.at;
        return { type: "run:leased", input: run.input, ...leaseFrom(frame.at) };
      case "progress":
        return {
          type: "run:progress",
          progress: { current: frame.current, total: frame.total, message: frame.message },
        };
      case "run.completed": {
        const { output = null } = frame.omitted?.length ? await guard.get<wire.Run>(run, [], {}) : frame;
        return { type: "run:complete", output, duration: frame.at - startedAt };
      }
      case "run.failed":
        return { type: "run:fail", error: frame.error.message, failedStepName: nameOf(frame.error.step ?? "unknown") };
      case "run.cancelled":
        return { type: "run:cancel" };
      default:
        return steps.of(frame);
    }
  }

  const frames = client.events<wire.RunFrame>(runPath(run.id, "subscribe"), { signal: guard.signal });
  for await (const { data: frame } of frames) {
    const event = await translate(frame);
    const isLast = endsRun(frame);
    if (!event || event.type === "step:cancel" || (frame.seq <= after && !isLast)) continue;
    const data = { ...event, ...eventFields(run), timestamp: isoTime(frame.at), sequence: frame.seq };
    yield { id: String(frame.seq), data, retryMs: isLast ? NEVER_MS : undefined };
    if (isLast) return;
  }
}
