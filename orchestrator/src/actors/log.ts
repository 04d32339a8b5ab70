import { type Records, sortable } from "./records.ts";

/** An append-only sequence. What one turn appends is one record, keyed by its last `seq`. */
export class Log<Entry extends { seq: number }> {
  readonly #records: Records;
  readonly #prefix: string;

  constructor(records: Records, prefix: string) {
    this.#records = records;
    this.#prefix = prefix;
  }

  append(entries: readonly Entry[]): void {
    const last = entries.at(-1);
    if (last) this.#records.put(this.#prefix + sortable(last.seq), entries);
  }

  *after(seq: number): Generator<Entry> {
    for (const [, entries] of this.#records.scan<Entry[]>(this.#prefix, { after: sortable(seq) })) {
      for (const entry of entries) if (entry.seq > seq) yield entry;
    }
  }
}
