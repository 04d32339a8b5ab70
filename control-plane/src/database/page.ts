import { Refusal } from "@stepwell/sdk/wire";

/** Cuts the `limit + 1` rows that were asked for down to a page. */
export function pageOf<Row>(
  rows: Row[],
  limit: number,
  cursorOf: (last: Row) => string,
): { items: Row[]; nextCursor: string | null } {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { items: rows.slice(0, limit), nextCursor: last === undefined ? null : cursorOf(last) };
}

/** Reads a cursor that is a row's id. */
export function idIn(cursor: string): number {
  if (/^\d{1,15}$/.test(cursor)) return Number(cursor);
  throw new Refusal("invalid_request", "The cursor is not one of this list. Pass the nextCursor of its last page.");
}
