import { parseSplitJson, splitJson, splitText } from "@stepwell/sdk/values";
import { Refusal } from "@stepwell/sdk/wire";
import type { Storage } from "./actor.ts";

/** The version of the stored format. Each actor keeps it in its first record, and refuses a newer version. */
export const ACTOR_FORMAT = 2;

export function checkFormat(format: number): void {
  if (format > ACTOR_FORMAT) {
    const message = `This data has format ${format}, and this release reads up to ${ACTOR_FORMAT}. Run a newer Stepwell.`;
    throw new Refusal("unavailable", message);
  }
}

export class DamagedRecord extends Error {
  override name = "DamagedRecord";
}

/**
 * Longer records are stored in parts, so that listing a batch of rows takes bounded memory. The record's own row is then
 * `#COUNT LENGTH PLACES`, and the parts are those of a `SplitJson`. In format 1 it is `#COUNT`, and they are plain JSON.
 */
const INLINE_LENGTH = 64 * 1024;
const PART_LENGTH = 512 * 1024;
const PARTS_ROW = /^#(\d+)(?: (\d+) (.*))?$/s;
const BATCH = 64;

/** A whole number as a key that sorts numerically. */
export function sortable(value: number): string {
  return value.toString(36).padStart(11, "0");
}

export interface Scan {
  /** Only keys past `prefix + after`, or before it when `reverse`. */
  after?: string;
  reverse?: boolean;
  /** How many rows to fetch at a time, when the caller knows that it wants few. */
  batch?: number;
}

/**
 * JSON records of any size over an actor's storage. Keys are ASCII up to the end of any prefix that is scanned, and
 * do not start with `~`. A record that may be large is read before it is replaced or deleted, which frees its parts.
 */
export class Records {
  readonly #storage: Storage;
  readonly #parts = new Map<string, number>();

  constructor(storage: Storage) {
    this.#storage = storage;
  }

  get<T>(key: string): T | undefined {
    const row = this.#storage.get(key);
    return row === undefined ? undefined : this.#parse(key, row);
  }

  /** As `get`, with `undefined` for a damaged record. */
  tryGet<T>(key: string): T | undefined {
    return unlessDamaged(() => this.get<T>(key));
  }

  has(key: string): boolean {
    return this.#storage.get(key) !== undefined;
  }

  put(key: string, record: unknown): void {
    const { texts, places } = splitJson(record, INLINE_LENGTH);
    this.#dropParts(key);
    if (places.length === 0 && texts[0].length <= INLINE_LENGTH) {
      this.#storage.put(key, texts[0]);
      return;
    }
    const parts = texts.flatMap((text) => splitText(text, PART_LENGTH));
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    for (const [index, part] of parts.entries()) this.#storage.put(`~${key}~${index}`, part);
    this.#storage.put(key, `#${parts.length} ${length} ${JSON.stringify(places)}`);
    this.#parts.set(key, parts.length);
  }

  delete(key: string): void {
    this.#dropParts(key);
    this.#storage.delete(key);
  }

  deleteAll(): void {
    this.#parts.clear();
    this.#storage.deleteAll();
  }

  /** The records under `prefix`, each with its whole key, fetched as they are needed. */
  *scan<T>(prefix: string, scan?: Scan): Generator<[string, T]> {
    for (const [key, row] of this.#rows(prefix, scan)) yield [key, this.#parse(key, row)];
  }

  /** As `scan`, with `undefined` for a damaged record. */
  *tryScan<T>(prefix: string): Generator<[string, T | undefined]> {
    for (const [key, row] of this.#rows(prefix)) yield [key, unlessDamaged(() => this.#parse<T>(key, row))];
  }

  first<T>(prefix: string, scan: Scan = {}): [string, T] | undefined {
    const [row] = this.scan<T>(prefix, { ...scan, batch: 1 });
    return row;
  }

  *#rows(prefix: string, { after, reverse = false, batch = BATCH }: Scan = {}): Generator<[string, string]> {
    const beyond = prefix.slice(0, -1) + String.fromCharCode(prefix.charCodeAt(prefix.length - 1) + 1);
    let last = after === undefined ? undefined : prefix + after;
    for (;;) {
      const start = reverse || last === undefined ? prefix : `${last}\u0001`;
      const rows = this.#storage.list({ start, end: reverse ? (last ?? beyond) : beyond, limit: batch, reverse });
      yield* rows;
      if (rows.length < batch) return;
      last = rows.at(-1)?.[0];
    }
  }

  #parse<T>(key: string, row: string): T {
    try {
      const [, count, length, places = "[]"] = (row.startsWith("#") && PARTS_ROW.exec(row)) || [];
      if (count === undefined) return JSON.parse(row);
      this.#parts.set(key, Number(count));
      const text = Array.from({ length: Number(count) }, (_, index) => this.#part(key, index)).join("");
      if (length !== undefined && text.length !== Number(length)) throw new SyntaxError("A part is cut short.");
      return parseSplitJson(text, JSON.parse(places)) as T;
    } catch (cause) {
      if (cause instanceof SyntaxError) throw new DamagedRecord(`The stored record "${key}" is damaged.`, { cause });
      throw cause;
    }
  }

  #part(key: string, index: number): string {
    const part = this.#storage.get(`~${key}~${index}`);
    if (part === undefined) throw new SyntaxError("A part is missing.");
    return part;
  }

  #dropParts(key: string): void {
    const length = this.#parts.get(key) ?? 0;
    for (let index = 0; index < length; index++) this.#storage.delete(`~${key}~${index}`);
    this.#parts.delete(key);
  }
}

function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof DamagedRecord) return undefined;
    throw error;
  }
}

/** A record of an `AppendLog`: its entries, with or without a note of the log's owner. */
export type LogRow<Entry, Note = unknown> = Entry[] | { entries: Entry[]; note: Note };

export function entriesOf<Entry>(row: LogRow<Entry>): Entry[] {
  return Array.isArray(row) ? row : row.entries;
}

/** An append-only sequence. Each `append` stores one record, keyed by the `seq` of its last entry. */
export class AppendLog<Entry extends { seq: number }, Note = unknown> {
  readonly #records: Records;
  readonly #prefix: string;

  constructor(records: Records, prefix: string) {
    this.#records = records;
    this.#prefix = prefix;
  }

  /** `note` shares the entries' record, and so costs no write of its own. */
  append(entries: readonly Entry[], note?: Note): void {
    const last = entries.at(-1);
    if (last) this.#records.put(this.#prefix + sortable(last.seq), note === undefined ? entries : { entries, note });
  }

  *after(seq: number): Generator<Entry> {
    for (const row of this.#rowsAfter(seq)) for (const entry of entriesOf(row)) if (entry.seq > seq) yield entry;
  }

  /** The notes of the records that end after `seq`. */
  *notesAfter(seq: number): Generator<Note> {
    for (const row of this.#rowsAfter(seq)) if (!Array.isArray(row)) yield row.note;
  }

  *#rowsAfter(seq: number): Generator<LogRow<Entry, Note>> {
    for (const [, row] of this.#records.scan<LogRow<Entry, Note>>(this.#prefix, { after: sortable(seq) })) yield row;
  }
}
