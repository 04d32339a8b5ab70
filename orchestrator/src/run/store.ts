import type { JournalEntry } from "@stepwell/sdk/wire";
import { Log } from "../actors/log.ts";
import { dropDamagedLetters } from "../actors/outbox.ts";
import { checkFormat, DamagedRecord, type Records } from "../actors/records.ts";
import type { Letter } from "../letters.ts";
import { emptyTables } from "./decisions/decide.ts";
import type { Effects } from "./decisions/turn.ts";
import type { Head, LogRecord, Note, OpenOperation, Origin, Result, RunState } from "./state.ts";
import type { Table } from "./table.ts";
import { readTies, saveTies, type Ties } from "./ties.ts";

/** What can still be read of a damaged run. */
export interface Remains {
  origin?: Origin;
  head?: Head;
  result?: Result;
  ties: Ties;
  /** By key, with `undefined` for a damaged one. */
  operations: Map<string, OpenOperation | undefined>;
  /** The journal's `start` entries, by key. */
  starts: Map<string, { childRunId?: string }>;
  /** Those that it still owes. */
  letters: Letter[];
  hasLostLetters: boolean;
}

/**
 * A run's storage:
 *
 * | Key | Holds |
 * |---|---|
 * | `s:origin`, `s:head`, `s:result`, `s:<table>:<id>` | the state, which is read whole when the run wakes |
 * | `j:`, `l:`, `n:` | the journal, log lines and notes, which only grow |
 * | `o:` | letters that it owes |
 * | `k:` | idempotency keys of requests |
 * | `a:` | aliases that came to stand for it after it was created |
 * | `t:ties` | a spare copy of who must hear when it is gone, if anyone |
 * | `s:alias` | in place of all these, the run that an idempotency key stands for |
 */
export class RunStore {
  readonly journal: Log<JournalEntry>;
  readonly logs: Log<LogRecord>;
  readonly notes: Log<Note>;
  readonly #records: Records;
  /** The gate that the run was at when its ties were last saved. */
  #tiedAt: { gate: object | undefined } | undefined;

  constructor(records: Records) {
    this.#records = records;
    this.journal = new Log(records, "j:");
    this.logs = new Log(records, "l:");
    this.notes = new Log(records, "n:");
  }

  load(): { state?: RunState; alias?: string } {
    const rows = new Map<string, never>(this.#records.scan<never>("s:"));
    if (rows.size === 0 || rows.has("s:alias")) return { alias: rows.get("s:alias") };
    const [origin, head, result] = [rows.get("s:origin"), rows.get("s:head"), rows.get("s:result")];
    if (!origin || !head) throw new DamagedRecord("The run's own records are missing.");

    const state: RunState = { origin, head, result, ...emptyTables() };
    checkFormat(state.origin.format);
    for (const [name, table] of tablesOf(state)) {
      const prefix = `s:${name}:`;
      const own = [...rows].filter(([key]) => key.startsWith(prefix));
      for (const [key, row] of own.sort(([, a], [, b]) => seqOf(a) - seqOf(b)))
        table.load(JSON.parse(key.slice(prefix.length)), row);
    }
    return { state };
  }

  save(state: RunState, { journal, logs, notes, rewrite }: Effects): void {
    if (rewrite.origin) this.#records.put("s:origin", state.origin);
    if (rewrite.result) this.#records.put("s:result", state.result);
    this.#records.put("s:head", state.head);
    const gate = state.head.admission?.gate;
    if (rewrite.origin || !this.#tiedAt || this.#tiedAt.gate !== gate) {
      saveTies(this.#records, state.origin, state.head);
      this.#tiedAt = { gate };
    }
    for (const [name, table] of tablesOf(state)) {
      table.drain((id, row) => {
        const key = `s:${name}:${JSON.stringify(id)}`;
        if (row === undefined) this.#records.delete(key);
        else this.#records.put(key, row);
      });
    }
    this.journal.append(journal);
    this.logs.append(logs);
    this.notes.append(notes);
  }

  /** Reads what is left of a damaged run. It deletes nothing but the letters that are damaged. */
  remains(): Remains {
    const records = this.#records;
    const origin = records.getIfSound<Origin>("s:origin");
    if (origin) checkFormat(origin.format);
    const [head, result] = [records.getIfSound<Head>("s:head"), records.getIfSound<Result>("s:result")];
    const operations: Remains["operations"] = new Map();
    const prefix = "s:operations:";
    for (const [key, operation] of records.scanSound<OpenOperation>(prefix))
      operations.set(JSON.parse(key.slice(prefix.length)), operation);
    const starts: Remains["starts"] = new Map();
    for (const [, entries = []] of records.scanSound<JournalEntry[]>("j:"))
      for (const entry of entries) if (entry.type === "start") starts.set(entry.key, { childRunId: entry.childRunId });
    const ties = readTies(records, origin, head);
    return { origin, head, result, ties, operations, starts, ...dropDamagedLetters(records) };
  }

  /** Stores `state` in place of all of a damaged one. */
  replace(state: RunState): void {
    for (const [key] of this.#records.scanSound("s:")) this.#records.delete(key);
    this.save(state, { journal: [], logs: [], notes: [], letters: [], rewrite: { origin: true } });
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
    // The key names the alias too, and holds when the record is damaged.
    return Array.from(this.#records.scanSound("a:"), ([key]) => JSON.parse(key.slice("a:".length)));
  }

  /** What a request with this idempotency key was answered, if there has been one. */
  recall<T>(key: string | undefined): T | undefined {
    return key === undefined ? undefined : this.#records.get(`k:${JSON.stringify(key)}`);
  }

  remember(key: string | undefined, answer: unknown): void {
    if (key !== undefined) this.#records.put(`k:${JSON.stringify(key)}`, answer);
  }
}

function tablesOf({ operations, inbox, seeds, withdrawn, cursors }: RunState): Array<[string, Table<unknown>]> {
  return [
    ["operations", operations],
    ["inbox", inbox],
    ["seeds", seeds],
    ["withdrawn", withdrawn],
    ["cursors", cursors],
  ];
}

/** Operations and messages are kept oldest first. */
function seqOf(row: { seq?: number }): number {
  return row.seq ?? 0;
}
