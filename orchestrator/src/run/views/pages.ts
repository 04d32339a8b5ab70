import { addressIn, type JournalPage, type LogLine, type LogPage } from "@stepwell/sdk/wire";
import { type PageRequest, parsePageRequest } from "../../contracts/engine.ts";
import type { RunApi } from "../../contracts/run.ts";
import { valueFields } from "../../contracts/value-fields.ts";
import { PAGE_LENGTH, takePage } from "../journal-pages.ts";
import type { LogRecord, RunState } from "../state.ts";
import type { RunStore } from "../store.ts";

/** How much one call may read in search of the lines that match. A line counts `LINE_LENGTH` beside its text. */
const MAX_LENGTH_READ = 8 * PAGE_LENGTH;
const LINE_LENGTH = 400;

export function journalPage(state: RunState, store: RunStore, request: PageRequest): JournalPage {
  const { after, limit } = parsePageRequest({ ...request, limit: request.limit ?? Number.POSITIVE_INFINITY });
  const { entries, more } = takePage(store.journal.after(after), state.head.ends.journal, limit);
  return { entries, nextCursor: more ? String(entries.at(-1)?.seq) : null };
}

export function logView({ seq, at, level, message, data, key, attempt }: LogRecord): LogLine {
  return { seq, at, level, message, ...valueFields("listed", { data }), step: key && addressIn(key), attempt };
}

export function logPage(state: RunState, store: RunStore, request: Parameters<RunApi["logs"]>[0]): LogPage {
  const { after, limit } = parsePageRequest(request);
  const search = request.search?.toLowerCase();
  const logs: LogLine[] = [];
  let length = 0;
  let read = 0;
  for (const line of store.logs.after(after)) {
    const matches =
      (request.level === undefined || line.level === request.level) &&
      (request.step === undefined || (line.key !== undefined && addressIn(line.key) === request.step)) &&
      (search === undefined || `${line.message}\n${line.data ?? ""}`.toLowerCase().includes(search));
    const lineLength = line.message.length + (line.data?.length ?? 0);
    read += LINE_LENGTH + lineLength;
    if (matches) {
      logs.push(logView(line));
      length += lineLength;
    }
    const isFull = logs.length >= limit || length > 4 * PAGE_LENGTH || read >= MAX_LENGTH_READ;
    if (isFull && line.seq < state.head.ends.logs) return { logs, nextCursor: String(line.seq) };
  }
  return { logs, nextCursor: null };
}
