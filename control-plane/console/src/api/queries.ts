import type { Query } from "@stepwell/sdk/client";
import { QueryClient, type UseQueryResult, useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { api } from "./client.ts";

// No retries or offline pauses here: the API client retries, and `session.ts` watches the connection.
// `navigator.onLine` is wrong for loopback, and for an engine in the browser.
export const queries = new QueryClient({
  defaultOptions: { queries: { retry: false, networkMode: "always" }, mutations: { networkMode: "always" } },
});

interface ReadOptions {
  query?: Query;
  everyMs?: number | false;
  enabled?: boolean;
}

export function useApi<T>(path: string, { query, everyMs, enabled }: ReadOptions = {}): UseQueryResult<T> {
  return useQuery<T>({
    queryKey: [path, query],
    queryFn: ({ signal }) => api.request<T>("GET", path, { query, signal }),
    refetchInterval: everyMs,
    enabled,
  });
}

export interface Pages<Item> {
  data: Item[] | undefined;
  error: Error | null;
  /** Absent once the last page is in. */
  more: (() => void) | undefined;
  isFetching: boolean;
}

/** A paged list, whose items are in `field` of each page. */
export function usePages<Field extends string, Item>(
  path: string,
  field: Field,
  { query, everyMs, enabled }: ReadOptions = {},
): Pages<Item> {
  type Page = Record<Field, Item[]> & { nextCursor: string | null };
  const pages = useInfiniteQuery({
    queryKey: [path, query, "pages"],
    queryFn: ({ signal, pageParam }) =>
      api.request<Page>("GET", path, { query: { ...query, cursor: pageParam || undefined }, signal }),
    initialPageParam: "",
    getNextPageParam: (page) => page.nextCursor,
    select: (data) => data.pages.flatMap((page): Item[] => page[field]),
    structuralSharing: false,
    refetchInterval: everyMs,
    enabled,
  });
  const more = pages.hasNextPage ? () => void pages.fetchNextPage({ cancelRefetch: false }) : undefined;
  return { data: pages.data, error: pages.error, more, isFetching: pages.isFetching };
}

/** Calls `work` at once if it can, and otherwise once `gapMs` after the last time. */
export function throttled(gapMs: number, work: () => void): () => void {
  let lastAt = 0;
  let due = false;
  return () => {
    if (due) return;
    due = true;
    window.setTimeout(
      () => {
        due = false;
        lastAt = Date.now();
        work();
      },
      Math.max(0, lastAt + gapMs - Date.now()),
    );
  };
}

/** Refetches the queries of these paths. A fetch in flight may predate the change, so it is awaited first. */
export async function refresh(...paths: string[]): Promise<void> {
  const shown = queries.getQueryCache().findAll({ predicate: ({ queryKey }) => paths.includes(String(queryKey[0])) });
  await Promise.all(
    shown.map(async (query) => {
      await query.promise?.catch(() => {});
      await queries.invalidateQueries({ queryKey: query.queryKey, exact: true }, { cancelRefetch: false });
    }),
  );
}
