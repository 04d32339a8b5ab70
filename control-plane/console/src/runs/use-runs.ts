import { filterToQuery, type RunFilter, type RunRow, type StatusCounts } from "@stepwell/sdk/api";
import type { RunStatus } from "@stepwell/sdk/wire";
import { useMemo, useState } from "react";
import { toQuery } from "../api/client.ts";
import { type Pages, useApi, usePages } from "../api/queries.ts";
import { useSnapshot } from "../cache/hooks.ts";
import { useHasServer } from "../session/permission.ts";
import { connectionLostAt } from "../session/session.ts";
import { useStore } from "../ui/store.ts";
import { matchesFilter } from "./filter.ts";

const PAGE_SIZE = 100;

/** The runs that pass a filter: recent ones from the cache, and older ones from the API when they are asked for. */
export function useRuns(filter: RunFilter): Pages<RunRow> {
  const snapshot = useSnapshot();
  const local = useHasServer() && filter.failure === undefined;
  const cached = local ? snapshot.data : undefined;
  const recent = useMemo(() => cached?.runs.filter((run) => matchesFilter(run, filter)) ?? [], [cached, filter]);
  const hasOlder = cached ? cached.since > (filter.since ?? 0) : !local;

  const [askedFor, setAskedFor] = useState<RunFilter>();
  const enabled = hasOlder && (askedFor === filter || recent.length < PAGE_SIZE / 2);
  // The window moves with every new run. Its start is rounded up, so that the older pages need not be read afresh.
  const edge = cached && Math.ceil(cached.since / 1_000) * 1_000;
  const until = edge === undefined ? filter.until : Math.min(edge, filter.until ?? edge);
  const query = { ...toQuery(filterToQuery({ ...filter, until })), limit: PAGE_SIZE };
  const older = usePages<"runs", RunRow>("/api/runs", "runs", { query, enabled });

  const data = useMemo(() => {
    if (!cached) return local ? undefined : older.data;
    const rest = enabled ? (older.data?.filter((run) => run.createdAt < cached.since) ?? []) : [];
    return enabled && !older.data && recent.length === 0 ? undefined : [...recent, ...rest];
  }, [cached, local, enabled, recent, older.data]);
  const more = enabled ? older.more : hasOlder ? () => setAskedFor(filter) : undefined;
  return { data, more, error: older.error ?? snapshot.error, isFetching: older.isFetching };
}

export interface Counts {
  of(status: RunStatus | undefined): number;
  /** There may be more than were counted. */
  partial: boolean;
}

/** How many runs of each status pass the rest of a filter. */
export function useCounts(filter: RunFilter): Counts | undefined {
  const rest = { ...filter, status: undefined };
  const cached = useSnapshot().data;
  const offline = useStore(connectionLostAt) !== null;
  const countable = cached !== undefined && filter.failure === undefined;
  const complete = countable && cached.since <= (filter.since ?? 0);
  const { data } = useApi<StatusCounts>("/api/stats/counts", {
    query: toQuery(filterToQuery(rest)),
    enabled: !complete,
  });
  if (data && !complete && !(offline && countable))
    return { of: (status) => (status ? data.counts[status] : data.total), partial: data.capped };
  if (!countable) return undefined;
  const runs = cached.runs.filter((run) => matchesFilter(run, rest));
  return { of: (status) => runs.filter((run) => !status || run.status === status).length, partial: !complete };
}
