import type { JournalEntry } from "@stepwell/sdk/wire";

/** The approximate length of a page, in characters. It ends with the entry that passes this. */
export const PAGE_LENGTH = 1024 * 1024;

export function lengthOf(entry: JournalEntry): number {
  if (entry.type === "backoff") return 200 + JSON.stringify(entry.error).length;
  if (entry.type !== "settle") return 150;
  const { outcome } = entry;
  if (outcome.status === "error")
    return 150 + JSON.stringify(outcome.error).length + (outcome.value?.length ?? 0) + (outcome.sealed?.length ?? 0);
  return 150 + (outcome.status === "ok" ? outcome.value.length : 0);
}

export interface Page {
  entries: JournalEntry[];
  more: boolean;
}

/** The first page of `entries`, up to the entry `through`. It reads none that it leaves out, as any may be large. */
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
    page.push(entry);
    if (entry.seq === through) break;
    if (page.length >= limit || length > PAGE_LENGTH) return { entries: page, more: true };
  }
  return { entries: page, more: false };
}
