import type { JournalEntry } from "@stepwell/sdk/wire";

/** About how long a page is, in characters. It always holds at least one entry. */
export const PAGE_LENGTH = 1024 * 1024;

export function lengthOf(entry: JournalEntry): number {
  if (entry.type === "backoff") return 200 + entry.error.message.length + (entry.error.stack?.length ?? 0);
  if (entry.type !== "settle" || !("value" in entry.outcome)) return 150;
  return 150 + (entry.outcome.value?.length ?? 0);
}

export interface Page {
  entries: JournalEntry[];
  more: boolean;
}

/** The first page of `entries`, up to the entry `through`. */
export function takePage(
  entries: Iterable<JournalEntry>,
  through: number,
  limit: number = Number.POSITIVE_INFINITY,
): Page {
  const page: JournalEntry[] = [];
  let length = 0;
  for (const entry of entries) {
    if (entry.seq > through) break;
    length += lengthOf(entry);
    if (page.length >= limit || (page.length > 0 && length > PAGE_LENGTH)) return { entries: page, more: true };
    page.push(entry);
    if (entry.seq === through) break;
  }
  return { entries: page, more: false };
}
