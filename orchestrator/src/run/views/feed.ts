import { addressIn, type JournalEntry, nameOf, operationKinds, type RunFrame } from "@stepwell/sdk/wire";
import type { AppendLog } from "../../actors/records.ts";
import type { FeedPage, FeedRequest } from "../../contracts/engine.ts";
import { valueFields } from "../../contracts/value-fields.ts";
import { lengthOf, PAGE_LENGTH } from "../journal-pages.ts";
import type { FeedNote, RunState } from "../state.ts";
import type { RunStore } from "../store.ts";
import { logView } from "./pages.ts";
import { statusOfOutcome } from "./steps.ts";

const MAX_ITEMS = 1_000;

/** A source of at most one frame, with its place in the run's order. */
interface Item {
  seq: number;
  length: number;
  frame(): RunFrame | undefined;
}

/** The frames past `after`: the journal, the log, the notes and the run's own start and end, merged by `seq`. */
export function feedPage(state: RunState, store: RunStore, { after, stream }: FeedRequest): FeedPage {
  const { head } = state;
  const { runId } = state.origin;
  function* items<T extends { seq: number }>(
    log: AppendLog<T>,
    end: number,
    toItem: (entry: T) => Omit<Item, "seq">,
  ): Generator<Item> {
    if (end > after) for (const entry of log.after(after)) yield { seq: entry.seq, ...toItem(entry) };
  }
  const sources = [
    milestones(state, stream)
      .filter(({ seq }) => seq > after)
      .values(),
    items(store.notes, head.ends.notes, (note) => ({
      length: note.type === "chunk" ? note.value.length : 0,
      frame: () => noteFrame(state, note, stream),
    })),
  ];
  if (stream === undefined) {
    sources.push(
      items(store.journal, head.ends.journal, (entry) => ({
        length: lengthOf(entry),
        frame: () => entryFrame(runId, entry),
      })),
      items(store.logs, head.ends.logs, (line) => ({
        length: line.message.length + (line.data?.length ?? 0),
        frame: () => ({ type: "log", runId, ...logView(line) }),
      })),
    );
  }

  const frames: RunFrame[] = [];
  let count = 0;
  let length = 0;
  for (const item of merge(sources)) {
    const frame = item.frame();
    if (frame) frames.push(frame);
    length += item.length;
    if ((++count >= MAX_ITEMS || length > PAGE_LENGTH) && item.seq < head.seq)
      return { frames, cursor: item.seq, done: false };
  }
  return { frames, cursor: Math.max(after, head.seq), done: head.ended !== undefined };
}

function* merge(sources: Array<Iterator<Item>>): Generator<Item> {
  const heads = sources.map((source) => ({ source, item: source.next() }));
  for (;;) {
    const [first] = heads.filter(({ item }) => !item.done).sort((a, b) => a.item.value.seq - b.item.value.seq);
    if (!first) return;
    yield first.item.value;
    first.item = first.source.next();
  }
}

function milestones({ origin: { runId, createdAt }, head, result }: RunState, stream: string | undefined): Item[] {
  const items: Item[] = [];
  const add = (seq: number, frame: () => RunFrame): number => items.push({ seq, length: 0, frame });
  const { started, ended, status, stop } = head;
  if (stream === undefined) add(1, () => ({ type: "run.created", runId, at: createdAt, seq: 1 }));
  if (stream === undefined && started) add(started.seq, () => ({ type: "run.started", runId, ...started }));
  if (ended && result) {
    add(ended.seq, () => {
      if (!result.error)
        return { type: "run.completed", runId, ...ended, ...valueFields("listed", { output: result.output }) };
      const type = status === "failed" ? "run.failed" : "run.cancelled";
      return { type, runId, ...ended, error: result.error, supersededBy: stop?.supersededBy };
    });
  }
  return items;
}

function noteFrame(
  { origin: { runId }, withdrawn, result }: RunState,
  note: FeedNote,
  stream: string | undefined,
): RunFrame | undefined {
  const base = { runId, at: note.at, seq: note.seq };
  if (stream !== undefined && !("name" in note && note.name === stream)) return undefined;
  switch (note.type) {
    case "progress":
      return { type: "progress", ...base, ...note.progress };
    case "reset":
      return { type: "stream.reset", ...base, name: note.name, step: addressIn(note.key) };
    case "chunk": {
      if (note.key !== undefined && note.seq <= (withdrawn.get(note.key) ?? 0)) return undefined;
      const chunk = valueFields(stream === undefined ? "listed" : "whole", { chunk: note.value });
      return { type: "stream.chunk", ...base, name: note.name, ...chunk, step: note.key && addressIn(note.key) };
    }
    case "status":
      if (note.status === "running") return { type: "run.running", ...base };
      if (note.status === "stopping") return result?.error && { type: "run.stopping", ...base, error: result.error };
      return { type: `run.${note.status}`, ...base, waitingOn: note.waitingOn };
  }
}

function entryFrame(runId: string, entry: JournalEntry): RunFrame | undefined {
  if (!("key" in entry)) return undefined;
  const kind = operationKinds.find((candidate) => entry.key.startsWith(`${candidate}:`)) ?? "step";
  const family = kind === "step" || kind === "compensation" ? "step" : "wait";
  const address = addressIn(entry.key);
  const base = { runId, at: entry.at, seq: entry.seq, kind, name: nameOf(address), address };
  switch (entry.type) {
    case "start": {
      if (family === "step") return { type: "step.started", ...base, attempt: 1 };
      const { until, tokenId, childRunId } = entry;
      return { type: "wait.started", ...base, until, tokenId, childRunId };
    }
    case "attempt":
      // An attempt that is repeated as a remote step is not a new start.
      return entry.remote ? undefined : { type: "step.started", ...base, attempt: entry.attempt };
    case "backoff":
      return { type: "step.retrying", ...base, attempt: entry.attempt, error: entry.error, until: entry.until };
    case "settle": {
      const { outcome, attempt } = entry;
      return {
        type: `${family}.${statusOfOutcome(outcome)}`,
        ...base,
        attempt,
        ...valueFields("listed", { output: outcome.status === "ok" ? outcome.value : undefined }),
        error: outcome.status === "error" ? outcome.error : undefined,
        timedOut: outcome.status === "timeout" || undefined,
      };
    }
  }
}
