import { Refusal } from "@stepwell/sdk/wire";
import * as z from "zod";
import { nextTurn } from "../turns/turns.ts";
import { wholeNumber } from "./query.ts";

export const pageQuery = z.object({
  cursor: z.string().max(8192).optional(),
  limit: wholeNumber.pipe(z.number().min(1).max(1_000)).optional(),
});

/** Makes a page from a query for `limit + 1` rows. The extra row shows that there is a next page. */
export function pageOf<Row>(
  rows: Row[],
  limit: number,
  cursorOf: (last: Row) => string,
): { items: Row[]; nextCursor: string | null } {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { items: rows.slice(0, limit), nextCursor: last === undefined ? null : cursorOf(last) };
}

/** Reads a cursor that is a row's id. */
export function parseIdCursor(cursor: string): number {
  if (/^\d{1,15}$/.test(cursor)) return Number(cursor);
  throw new Refusal("invalid_request", "The cursor is not one of this list. Pass the nextCursor of its last page.");
}

/** How many items an actor is asked for at once. Each may hold 16 KiB of values, which it parses. */
const PART_ITEMS = 100;

/** Reads a page of an actor's list in parts, with a turn of the event loop between them. */
export async function pageInParts<Item>(
  { cursor, limit }: { cursor?: string | undefined; limit: number },
  read: (part: { cursor: string | undefined; limit: number }) => Promise<[items: Item[], nextCursor: string | null]>,
): Promise<{ items: Item[]; nextCursor: string | null }> {
  const items: Item[] = [];
  for (let after = cursor; ; await nextTurn()) {
    const [part, nextCursor] = await read({ cursor: after, limit: Math.min(PART_ITEMS, limit - items.length) });
    items.push(...part);
    if (nextCursor === null || items.length >= limit) return { items, nextCursor };
    after = nextCursor;
  }
}
