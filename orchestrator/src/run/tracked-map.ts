/** A map that remembers which rows changed, so that a decision writes those and not the whole state. */
export class TrackedMap<Row> extends Map<string, Row> {
  /** For each changed id, whether storage holds it. A row added and deleted in one decision is never written. */
  readonly #changed = new Map<string, boolean>();

  get hasChanges(): boolean {
    return this.#changed.size > 0;
  }

  /** Adds a row, or notes that it was changed in place. */
  override set(id: string, row: Row): this {
    this.#note(id);
    return super.set(id, row);
  }

  override delete(id: string): boolean {
    this.#note(id);
    return super.delete(id);
  }

  override clear(): void {
    for (const id of this.keys()) this.delete(id);
  }

  /** Adds a row that comes from storage. */
  load(id: string, row: Row): void {
    super.set(id, row);
  }

  /** Passes each changed row to `write`, with `undefined` for a deleted row, and forgets the changes. */
  drain(write: (id: string, row: Row | undefined) => void): void {
    for (const [id, stored] of this.#changed) {
      const row = this.get(id);
      if (stored || row !== undefined) write(id, row);
    }
    this.#changed.clear();
  }

  #note(id: string): void {
    if (!this.#changed.has(id)) this.#changed.set(id, this.has(id));
  }
}
