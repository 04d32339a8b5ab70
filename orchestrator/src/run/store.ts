import type { JournalEntry } from "@stepwell/sdk/wire";
import { Log } from "../actors/log.ts";
import { checkFormat, DamagedRecord, type Records } from "../actors/records.ts";
import { emptyTables } from "./decisions/decide.ts";
import type { Effects } from "./decisions/turn.ts";
import type { LogRecord, Note, RunState } from "./state.ts";
import type { Table } from "./table.ts";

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
 * | `s:alias` | in place of all these, the run that an idempotency key stands for |
 */
export class RunStore {
  readonly journal: Log<JournalEntry>;
  readonly logs: Log<LogRecord>;
  readonly notes: Log<Note>;
  readonly #records: Records;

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

  saveAlias(runId: string): void {
    this.#records.put("s:alias", runId);
  }

  addLaterAlias(alias: string): void {
    this.#records.put(`a:${JSON.stringify(alias)}`, alias);
  }

  laterAliases(): string[] {
    return Array.from(this.#records.scan<string>("a:"), ([, alias]) => alias);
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
