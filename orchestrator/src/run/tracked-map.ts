/** A map that remembers which rows changed, so that a decision writes those and not the whole state. */
export class TrackedMap<Row> {
  readonly #rows = new Map<string, Row>();
  /** For each changed id, whether storage holds it. A row added and deleted in one decision is never written. */
  readonly #changed = new Map<string, boolean>();

  get size(): number {
    return this.#rows.size;
  }

  get(id: string): Row | undefined {
    return this.#rows.get(id);
  }

  /** In insertion order. */
  values(): MapIterator<Row> {
    return this.#rows.values();
  }

  entries(): MapIterator<[string, Row]> {
    return this.#rows.entries();
  }

  /** Adds a row, or notes that it was changed in place. */
  set(id: string, row: Row): void {
    this.#note(id);
    this.#rows.set(id, row);
  }

  delete(id: string): void {
    this.#note(id);
    this.#rows.delete(id);
  }

  clear(): void {
    for (const id of this.#rows.keys()) this.delete(id);
  }

  /** Adds a row that comes from storage. */
  load(id: string, row: Row): void {
    this.#rows.set(id, row);
  }

  /** Passes each changed row to `write`, with `undefined` for a deleted row, and forgets the changes. */
  drain(write: (id: string, row: Row | undefined) => void): void {
    for (const [id, stored] of this.#changed) {
      const row = this.#rows.get(id);
      if (stored || row !== undefined) write(id, row);
    }
    this.#changed.clear();
  }

  #note(id: string): void {
    if (!this.#changed.has(id)) this.#changed.set(id, this.#rows.has(id));
  }
}
