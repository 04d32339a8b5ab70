import { isLongValue, type JournalEntry, type LogLevel, type Outcome } from "@stepwell/sdk/wire";
import type { OutgoingCall } from "../../contracts/actor-calls.ts";
import type { FeedNote, FeedNoteBody, Head, LogRecord, OpenOperation, Origin, RunState } from "../state.ts";

type Unnumbered<Entry> = Entry extends unknown ? Omit<Entry, "seq" | "at"> : never;

/** What a decision appends to the run's logs and outbox. The effects commit together with the state. */
export interface Effects {
  journal: JournalEntry[];
  logs: LogRecord[];
  notes: FeedNote[];
  calls: OutgoingCall[];
  /** The large records that must be written again. */
  rewrite: { origin?: boolean; result?: boolean };
}

/** One call of `decide`: the state that it changes, the time, and the effects so far. */
export class Decision implements Effects {
  readonly state: RunState;
  readonly origin: Origin;
  readonly head: Head;
  readonly now: number;
  readonly journal: JournalEntry[] = [];
  readonly logs: LogRecord[] = [];
  readonly notes: FeedNote[] = [];
  readonly calls: OutgoingCall[] = [];
  readonly rewrite: Effects["rewrite"] = {};
  /** The index needs an update, even if the decision adds no journal entry or note. */
  needsIndexing = false;

  constructor(state: RunState, now: number) {
    this.state = state;
    this.origin = state.origin;
    this.head = state.head;
    this.now = now;
  }

  /** Appends to the journal, and returns the entry's `seq`. */
  record(entry: Unnumbered<JournalEntry>, at: number = this.now): number {
    const seq = ++this.head.seq;
    this.head.ends.journal = seq;
    if (entry.type === "settle" && "value" in entry.outcome && isLongValue(entry.outcome.value))
      this.head.longValues = true;
    this.journal.push({ ...entry, seq, at });
    return seq;
  }

  log(level: LogLevel, message: string, rest: Pick<LogRecord, "data" | "key" | "attempt"> = {}): void {
    this.head.ends.logs = ++this.head.seq;
    this.logs.push({ seq: this.head.seq, at: this.now, level, message, ...rest });
  }

  note(note: FeedNoteBody): void {
    this.head.ends.notes = ++this.head.seq;
    this.notes.push({ ...note, seq: this.head.seq, at: this.now });
  }

  enqueue(call: OutgoingCall): void {
    this.calls.push(call);
  }

  /** Makes sure that timers are checked no later than `at`. */
  wakeBy(at: number | undefined): void {
    if (at !== undefined) this.head.timerAt = Math.min(at, this.head.timerAt ?? at);
  }

  /** Stores an operation that is new or was changed. */
  saveOperation(operation: OpenOperation): void {
    this.state.operations.set(operation.key, operation);
    this.wakeBy(operation.until);
  }

  settle({ key }: OpenOperation, outcome: Outcome, rest: { attempt?: number; compensable?: true } = {}): void {
    this.state.operations.delete(key);
    this.record({ type: "settle", key, outcome, ...rest });
  }

  /** The time `ms` from now, capped at the last valid date. */
  timeAfter(ms: number): number {
    return Math.min(this.now + ms, 8.64e15);
  }
}
