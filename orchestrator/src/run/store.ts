import type { JournalEntry } from "@stepwell/sdk/wire";
import { dropDamagedCalls } from "../actors/outbox.ts";
import { AppendLog, checkFormat, DamagedRecord, entriesOf, type LogRow, type Records } from "../actors/records.ts";
import type { OutgoingCall } from "../contracts/actor-calls.ts";
import type { Effects } from "./decisions/decision.ts";
import { type Dependents, readDependents, saveDependents } from "./dependents.ts";
import { applyPatch, type HeadPatch, HeadTracker } from "./head-patch.ts";
import { emptyTables } from "./initial-state.ts";
import { lengthOf } from "./journal-pages.ts";
import type { FeedNote, Head, LogRecord, OpenOperation, Origin, Result, RunState } from "./state.ts";

const TABLES = ["operations", "inbox", "seeds", "withdrawn", "cursors"] as const;

/** About the most journal that a waking run reads to bring its head up to date, in characters. */
const TAIL_LENGTH = 32 * 1024;

/** What can still be read of a damaged run. */
export interface DamagedRun {
  origin?: Origin;
  head?: Head;
  result?: Result;
  dependents: Dependents;
  /** The open operations by key, with `undefined` for a damaged record. */
  operations: Map<string, OpenOperation | undefined>;
  /** The journal's `start` entries, by key. */
  starts: Map<string, { childRunId?: string }>;
  /** The readable calls in the outbox. */
  calls: OutgoingCall[];
  hasLostCalls: boolean;
}

/**
 * A run's storage:
 *
 * | Key | Holds |
 * |---|---|
 * | `s:origin`, `s:head`, `s:result`, `s:<table>:<id>` | the state, which is read whole when the run wakes |
 * | `j:`, `l:`, `n:` | the journal, log lines and notes, which only grow |
 * | `o:` | the outbox |
 * | `k:` | idempotency keys of requests |
 * | `a:` | aliases that were added after the run was created |
 * | `t:ties` | a spare copy of the run's `Dependents`, if it has any |
 * | `s:alias` | in place of all these, the run that an idempotency key stands for |
 *
 * `s:head` is a checkpoint. While an execution is at work, a journal record carries the changes of the head in its
 * place, so that a quick step writes one record.
 */
export class RunStore {
  readonly journal: AppendLog<JournalEntry, HeadPatch>;
  readonly logs: AppendLog<LogRecord>;
  readonly notes: AppendLog<FeedNote>;
  readonly #records: Records;
  /** The coordinator that the run was queued at when its dependents were last saved. */
  #dependentsSavedAt: { coordinator: object | undefined } | undefined;
  readonly #tracker = new HeadTracker();
  /** The length of the journal past the checkpoint. Infinite when the next change needs a checkpoint. */
  #tailLength = Infinity;

  constructor(records: Records) {
    this.#records = records;
    this.journal = new AppendLog(records, "j:");
    this.logs = new AppendLog(records, "l:");
    this.notes = new AppendLog(records, "n:");
  }

  load(): { state?: RunState; alias?: string } {
    const rows = new Map<string, never>(this.#records.scan<never>("s:"));
    if (rows.size === 0 || rows.has("s:alias")) return { alias: rows.get("s:alias") };
    const [origin, head, result] = [rows.get("s:origin"), rows.get("s:head"), rows.get("s:result")];
    if (!origin || !head) throw new DamagedRecord("The run's own records are missing.");

    const state: RunState = { origin, head, result, ...emptyTables() };
    checkFormat(state.origin.format);
    if (state.head.execution)
      for (const patch of this.journal.notesAfter(state.head.ends.journal)) applyPatch(state.head, patch);
    for (const name of TABLES) {
      const prefix = `s:${name}:`;
      const own = [...rows].filter(([key]) => key.startsWith(prefix));
      for (const [key, row] of own.sort(([, a], [, b]) => seqOf(a) - seqOf(b)))
        state[name].load(JSON.parse(key.slice(prefix.length)), row);
    }
    return { state };
  }

  save(state: RunState, { journal, logs, notes, rewrite }: Effects): void {
    if (rewrite.origin) this.#records.put("s:origin", state.origin);
    if (rewrite.result) this.#records.put("s:result", state.result);
    this.#saveHeadAndJournal(state.head, journal);
    const coordinator = state.head.admission?.gate;
    if (rewrite.origin || !this.#dependentsSavedAt || this.#dependentsSavedAt.coordinator !== coordinator) {
      saveDependents(this.#records, state.origin, state.head);
      this.#dependentsSavedAt = { coordinator };
    }
    for (const name of TABLES) {
      if (!state[name].hasChanges) continue;
      state[name].drain((id, row: unknown) => {
        const key = `s:${name}:${JSON.stringify(id)}`;
        if (row === undefined) this.#records.delete(key);
        else this.#records.put(key, row);
      });
    }
    this.logs.append(logs);
    this.notes.append(notes);
  }

  /** Reads what is left of a damaged run. Deletes nothing but damaged outgoing calls. */
  readDamaged(): DamagedRun {
    const records = this.#records;
    const origin = records.tryGet<Origin>("s:origin");
    if (origin) checkFormat(origin.format);
    const [head, result] = [records.tryGet<Head>("s:head"), records.tryGet<Result>("s:result")];
    const operations: DamagedRun["operations"] = new Map();
    const prefix = "s:operations:";
    for (const [key, operation] of records.tryScan<OpenOperation>(prefix))
      operations.set(JSON.parse(key.slice(prefix.length)), operation);
    const starts: DamagedRun["starts"] = new Map();
    for (const [, row = []] of records.tryScan<LogRow<JournalEntry, HeadPatch>>("j:")) {
      for (const entry of entriesOf(row))
        if (entry.type === "start") starts.set(entry.key, { childRunId: entry.childRunId });
      if (head && !Array.isArray(row) && (row.entries.at(-1)?.seq ?? 0) > head.ends.journal) applyPatch(head, row.note);
    }
    const dependents = readDependents(records, origin, head);
    return { origin, head, result, dependents, operations, starts, ...dropDamagedCalls(records) };
  }

  /** Stores `state` in place of a damaged state. */
  replace(state: RunState): void {
    for (const [key] of this.#records.tryScan("s:")) this.#records.delete(key);
    this.save(state, { journal: [], logs: [], notes: [], calls: [], rewrite: { origin: true } });
  }

  /** Whether the actor is an alias, even one that cannot be read. */
  isAlias(): boolean {
    return this.#records.has("s:alias");
  }

  saveAlias(runId: string): void {
    this.#records.put("s:alias", runId);
  }

  addLaterAlias(alias: string): void {
    this.#records.put(`a:${JSON.stringify(alias)}`, alias);
  }

  laterAliases(): string[] {
    // Reads each alias from its key, which survives damage to the record.
    return Array.from(this.#records.tryScan("a:"), ([key]) => JSON.parse(key.slice("a:".length)));
  }

  /** The answer to an earlier request with this idempotency key, if there was one. */
  storedAnswer<T>(key: string | undefined): T | undefined {
    return key === undefined ? undefined : this.#records.get(`k:${JSON.stringify(key)}`);
  }

  storeAnswer(key: string | undefined, answer: unknown): void {
    if (key !== undefined) this.#records.put(`k:${JSON.stringify(key)}`, answer);
  }

  #saveHeadAndJournal(head: Head, entries: JournalEntry[]): void {
    const patch = this.#tracker.takePatch(head);
    for (const entry of entries) this.#tailLength += lengthOf(entry);
    if (entries.length > 0 && head.execution && this.#tailLength <= TAIL_LENGTH) {
      this.journal.append(entries, patch);
      return;
    }
    this.journal.append(entries);
    this.#records.put("s:head", head);
    // `load` looks for a tail only behind a checkpoint that has an execution.
    this.#tailLength = head.execution ? 0 : Infinity;
  }
}

/** Operations and messages are kept oldest first. */
function seqOf(row: { seq?: number }): number {
  return row.seq ?? 0;
}
