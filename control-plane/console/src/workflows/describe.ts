import type { ScheduleSpec, WorkflowManifest } from "@stepwell/sdk/wire";
import { plural } from "../format/numbers.ts";
import { formatDuration } from "../format/time.ts";

export function describeTiming(timing: ScheduleSpec["timing"]): string {
  return "cron" in timing ? `${timing.cron} (${timing.timezone})` : `every ${formatDuration(timing.everyMs)}`;
}

/** What starts a workflow, besides a trigger. */
export function describeStarts({ schedules, on, endpoint }: WorkflowManifest): string[] {
  const starts = [...schedules.map(({ timing }) => describeTiming(timing)), ...on.map(({ event }) => `on ${event}`)];
  return [...new Set(starts), ...(endpoint ? [endpoint.public ? "public endpoint" : "endpoint"] : [])];
}

const STRATEGIES = {
  queue: "the rest queue",
  "cancel-oldest": "a new run cancels the oldest",
  reject: "the rest are rejected",
};

export function describeLimits({ retry, policy }: WorkflowManifest): Record<string, string | undefined> {
  const { concurrency, throttle, debounce, timeoutMs } = policy;
  const perKey = ({ keyed }: { keyed: boolean }): string => (keyed ? " for each key" : "");
  const backoff = `, ${formatDuration(retry.initialMs)} apart at first, growing ×${retry.factor} up to ${formatDuration(retry.maxDelayMs)}`;
  const atMost = debounce?.maxWaitMs ? `, ${formatDuration(debounce.maxWaitMs)} at most` : "";
  return {
    Retries: `${plural(retry.maxAttempts, "attempt")} a step${retry.maxAttempts > 1 ? backoff : ""}`,
    Timeout: timeoutMs === undefined ? "None" : formatDuration(timeoutMs),
    Concurrency: concurrency
      ? `${concurrency.limit} at once${perKey(concurrency)}; ${STRATEGIES[concurrency.strategy]}`
      : "No limit",
    Throttle:
      throttle && `${plural(throttle.limit, "start")} in ${formatDuration(throttle.periodMs)}${perKey(throttle)}`,
    Debounce:
      debounce &&
      `${formatDuration(debounce.periodMs)} of quiet${perKey(debounce)}${atMost}; the run gets ${debounce.collect ? "every" : "the last"} input`,
    Isolation: policy.isolate ? "A fresh process for each execution" : undefined,
  };
}
