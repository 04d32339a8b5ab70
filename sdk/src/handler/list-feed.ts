import { filterQuery } from "../client/filter.ts";
import type { Client, RunFilter, ServerEvent } from "../client/index.ts";
import type * as wire from "../protocol/wire/index.ts";
import { type Feed, openUpstream } from "./feed.ts";
import type { RequestGuard } from "./request-guard.ts";
import { refusal } from "./responses.ts";
import { allowsNothing } from "./scope.ts";

export interface ListFeed extends Feed {
  events: AsyncIterable<ServerEvent<wire.ListFrame>>;
  /** The filter as the hooks narrowed it. */
  filter: RunFilter;
}

/** The changes to the runs that match `filter` and that the caller may see. */
export async function openListFeed(
  client: Client,
  guard: RequestGuard,
  filter: RunFilter,
  lastEventId?: string,
): Promise<ListFeed> {
  const narrowed = await guard.narrow(structuredClone(filter), "feed");
  const query = filterQuery(narrowed);
  const options = { query, lastEventId, signal: guard.signal };
  const upstream = await openUpstream<wire.ListFrame>(client, "/api/runs/subscribe", options);
  let current = guard;
  async function* events(): AsyncGenerator<ServerEvent<wire.ListFrame>> {
    for await (const event of upstream.events) {
      if (!allowsNothing(narrowed) && (await current.shows(event.data.run))) yield event;
    }
  }
  return {
    events: events(),
    filter: narrowed,
    position: upstream.position,
    async recheck(fresh) {
      current = fresh;
      const wanted = filterQuery(await fresh.narrow(structuredClone(filter), "feed"));
      if (JSON.stringify(wanted) !== JSON.stringify(query))
        throw refusal("forbidden", "The caller's scope has changed.");
    },
  };
}
