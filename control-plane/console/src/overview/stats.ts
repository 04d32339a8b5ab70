import type { FailureList, QueueDepth, RunSeries } from "@stepwell/sdk/api";
import type { Query } from "@stepwell/sdk/client";
import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api } from "../api/client.ts";
import { useApi } from "../api/queries.ts";
import { type QueryState, useCachedAnswer } from "../cache/hooks.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../format/time.ts";

export const RANGES = {
  "1h": { spanMs: HOUR_MS, intervalMs: MINUTE_MS },
  "24h": { spanMs: DAY_MS, intervalMs: 30 * MINUTE_MS },
  "7d": { spanMs: 7 * DAY_MS, intervalMs: 4 * HOUR_MS },
  "30d": { spanMs: 30 * DAY_MS, intervalMs: DAY_MS },
};
export type Range = keyof typeof RANGES;
export const DEFAULT_RANGE: Range = "24h";

const EVERY_MS = 5_000;

/** A statistic over a range that ends now. The default range's is cached, as it is what the console opens on. */
function useRecent<T>(path: string, range: Range, query: Query): QueryState<T> {
  const answer = useQuery<T>({
    queryKey: [path, range, query],
    queryFn: ({ signal }) =>
      api.request<T>("GET", path, { query: { ...query, since: Date.now() - RANGES[range].spanMs }, signal }),
    refetchInterval: EVERY_MS,
    placeholderData: keepPreviousData,
  });
  return useCachedAnswer(range === DEFAULT_RANGE && !answer.isPlaceholderData ? path : undefined, answer);
}

export function useSeries(range: Range): QueryState<RunSeries> {
  return useRecent("/api/stats/series", range, { interval: `${RANGES[range].intervalMs}ms` });
}

export function useFailures(range: Range): QueryState<FailureList> {
  return useRecent("/api/stats/failures", range, {});
}

export function useQueues(): QueryState<{ queues: QueueDepth[] }> {
  return useCachedAnswer("/api/stats/queues", useApi("/api/stats/queues", { everyMs: EVERY_MS }));
}
