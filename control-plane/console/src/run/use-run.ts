import { StepwellError } from "@stepwell/sdk/client";
import type { Run, RunFrame, Step } from "@stepwell/sdk/wire";
import { useEffect, useMemo, useState } from "react";
import { api, path } from "../api/client.ts";
import { refresh, throttled, useApi } from "../api/queries.ts";
import { useCacheSummary, useSnapshot } from "../cache/hooks.ts";
import { RunRecord } from "./record.ts";

export interface LiveRun {
  run: Run | undefined;
  error: Error | null;
  /** Only the run's list row is known, so its input and output are unknown and not absent. */
  rowOnly: boolean;
  record: RunRecord;
  /** A new array whenever the record has changed. */
  steps: Step[];
}

const PAINT_EVERY_MS = 120;
const REREAD_EVERY_MS = 300;
/** Frames that `RunRecord` handles completely, so the run need not be fetched again. */
const ROUTINE = new Set(["log", "progress", "stream.chunk", "stream.reset", "step.completed"]);

/** A run and its record, live. Until the server has answered, or while it cannot, they come from the cache. */
export function useRun(id: string): LiveRun {
  const runPath = path`/api/runs/${id}`;
  const { data, error } = useApi<Run>(runPath);
  const [feed, setFeed] = useState(() => ({ record: new RunRecord() }));
  const snapshot = useSnapshot().data;
  useCacheSummary(id);

  useEffect(() => {
    const stop = new AbortController();
    const record = new RunRecord();
    const paint = throttled(PAINT_EVERY_MS, () => stop.signal.aborted || setFeed({ record }));
    const reread = throttled(REREAD_EVERY_MS, () => refresh(runPath));
    async function follow(): Promise<void> {
      for await (const { data: frame } of api.events<RunFrame>(`${runPath}/subscribe`, { signal: stop.signal })) {
        record.add(frame);
        paint();
        const firstAttempt = frame.type === "step.started" && (frame.attempt ?? 1) === 1;
        if (!ROUTINE.has(frame.type) && !firstAttempt) reread();
      }
    }
    // If the feed is refused, fetching the run fails for the same reason, and that error is shown.
    follow().catch(() => stop.signal.aborted || reread());
    return () => stop.abort();
  }, [runPath]);

  const summary = snapshot?.summaries.get(id);
  const cachedSteps = summary?.timeline;
  const steps = useMemo(
    () => (feed.record.phases.length > 0 ? [...feed.record.steps] : (cachedSteps ?? [])),
    [feed, cachedSteps],
  );
  const row = snapshot?.runs.find((candidate) => candidate.id === id);
  const gone = error instanceof StepwellError && error.status === 404;
  const run = gone ? undefined : (data ?? (row && { ...row, ...summary }));
  return { run, error, rowOnly: !data && !summary, record: feed.record, steps };
}
