import type { JournalEntry, JournalPage, StepRequest } from "@stepwell/sdk/wire";

/** Reads one page of a `journalUrl`. A rejection's message is shown to the tenant. */
export type JournalReader = (url: string, cursor: string | undefined) => Promise<JournalPage>;

/** The entries of a request up to `replayTo`: those in its body, then the pages of its `journalUrl`. */
export async function* journalOf(
  { journal, journalUrl }: StepRequest,
  replayTo: number,
  read: JournalReader,
): AsyncGenerator<JournalEntry[]> {
  let seen = 0;
  const fresh = (entries: JournalEntry[]): JournalEntry[] => {
    const wanted = entries.filter(({ seq }) => seq > seen && seq <= replayTo);
    seen = Math.max(seen, entries.at(-1)?.seq ?? 0);
    return wanted;
  };
  yield fresh(journal?.entries ?? []);
  if (journalUrl === undefined) return;
  let cursor: string | undefined;
  while (seen < replayTo) {
    const page = await read(journalUrl, cursor);
    yield fresh(page.entries);
    if (page.nextCursor === null) return;
    if (page.nextCursor === cursor) throw new Error("Its pages repeat.");
    cursor = page.nextCursor;
  }
}
