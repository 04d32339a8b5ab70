import { addressIn, type JournalPage, type LogLine, type LogPage, Refusal } from "@stepwell/sdk/wire";
import type { PageRequest } from "../../engine.ts";
import type { RunApi } from "../api.ts";
import { PAGE_LENGTH, takePage } from "../journal-pages.ts";
import type { LogRecord, RunState } from "../state.ts";
import type { RunStore } from "../store.ts";
import { Values } from "./values.ts";

const DEFAULT_LIMIT = 1_000;
/** How many lines one call may read in search of those that match. */
const MOST_LINES_READ = 20_000;

/** A cursor is the `seq` after which the page begins. */
export function readPage({ cursor = "0", limit = DEFAULT_LIMIT }: PageRequest): { after: number; limit: number } {
  if (!/^\d{1,16}$/.test(cursor))
    throw new Refusal("invalid_request", "The cursor is not one of ours. Pass nextCursor as it came.");
  return { after: Number(cursor), limit };
}

export function journalPage(state: RunState, store: RunStore, request: PageRequest): JournalPage {
  const { after, limit } = readPage({ ...request, limit: request.limit ?? Number.POSITIVE_INFINITY });
  const { entries, more } = takePage(store.journal.after(after), state.head.ends.journal, limit);
  return { entries, nextCursor: more ? String(entries.at(-1)?.seq) : null };
}

export function logView({ seq, at, level, message, data, key, attempt }: LogRecord): LogLine {
  const values = new Values("listed");
  return {
    seq,
    at,
    level,
    message,
    ...values.field("data", data),
    ...values.omitted,
    step: key && addressIn(key),
    attempt,
  };
}

export function logPage(state: RunState, store: RunStore, request: Parameters<RunApi["logs"]>[0]): LogPage {
  const { after, limit } = readPage(request);
  const search = request.search?.toLowerCase();
  const logs: LogLine[] = [];
  let length = 0;
  let read = 0;
  for (const line of store.logs.after(after)) {
    const matches =
      (request.level === undefined || line.level === request.level) &&
      (request.step === undefined || (line.key !== undefined && addressIn(line.key) === request.step)) &&
      (search === undefined || `${line.message}\n${line.data ?? ""}`.toLowerCase().includes(search));
    if (matches) {
      logs.push(logView(line));
      length += line.message.length + (line.data?.length ?? 0);
    }
    const isFull = logs.length >= limit || length > 4 * PAGE_LENGTH || ++read >= MOST_LINES_READ;
    if (isFull && line.seq < state.head.ends.logs) return { logs, nextCursor: String(line.seq) };
  }
  return { logs, nextCursor: null };
}
