import type { Range, Storage } from "../../actors/actor.ts";
import { checkLength } from "../host-rules.ts";
import { escapeKey, unescapeKey } from "../keys.ts";
import { ROW_COST, type Tables } from "./tables.ts";

/** One actor's rows, seen through the writes that wait for the next commit. */
export class BufferedStorage implements Storage {
  /** About how much work the waiting writes are, in characters. */
  cost = 0;
  /** How many characters the actor has read and written, which bounds what it can have kept in memory. */
  traffic = 0;
  readonly #tables: Tables;
  readonly #address: string;
  readonly #changed: () => void;
  /** Absent while nothing of the actor is stored. */
  #id: number | undefined;
  #storedAlarm: number | null;
  #alarm: number | null;
  #cleared = false;
  /** By escaped key; `undefined` deletes. */
  readonly #writes = new Map<string, string | undefined>();

  constructor(tables: Tables, address: string, changed: () => void) {
    this.#tables = tables;
    this.#address = address;
    this.#changed = changed;
    const row = tables.find(address);
    this.#id = row?.id;
    this.#alarm = this.#storedAlarm = row?.alarm ?? null;
  }

  get alarm(): number | null {
    return this.#alarm;
  }

  setAlarm(at: number | null): void {
    if (at === this.#alarm) return;
    this.#alarm = at;
    this.#changed();
  }

  get(key: string): string | undefined {
    const escaped = escapeKey(key);
    if (this.#writes.has(escaped)) return this.#writes.get(escaped);
    const value = this.#id === undefined || this.#cleared ? undefined : this.#tables.get(this.#id, escaped);
    this.traffic += value?.length ?? 0;
    return value;
  }

  put(key: string, value: string): void {
    checkLength(key, value);
    this.#writes.set(escapeKey(key), value);
    this.cost += ROW_COST + value.length;
    this.traffic += value.length;
    this.#changed();
  }

  delete(key: string): void {
    this.#writes.set(escapeKey(key), undefined);
    this.cost += ROW_COST;
    this.#changed();
  }

  deleteAll(): void {
    this.#writes.clear();
    this.cost = 16 * ROW_COST;
    this.#cleared = true;
    this.#alarm = null;
    this.#changed();
  }

  list({ start: first, end: last, limit, reverse }: Range): Array<[string, string]> {
    const start = escapeKey(first);
    const end = escapeKey(last);
    const writes = [...this.#writes].filter(([key]) => compareUtf8(key, start) >= 0 && compareUtf8(key, end) < 0);
    // Each waiting delete may hide one stored row.
    const spare = writes.filter(([, value]) => value === undefined).length;
    let rows =
      this.#id === undefined || this.#cleared
        ? []
        : this.#tables.list(this.#id, { start, end, reverse, limit: limit === undefined ? undefined : limit + spare });
    if (writes.length > 0) {
      rows = [...new Map([...rows, ...writes])]
        .filter((row): row is [string, string] => row[1] !== undefined)
        .sort(([a], [b]) => (reverse ? compareUtf8(b, a) : compareUtf8(a, b)))
        .slice(0, limit);
    }
    for (const [, value] of rows) this.traffic += value.length;
    return rows.map(([key, value]) => [unescapeKey(key), value]);
  }

  /** Writes into the open transaction. If that fails, this object no longer matches the file and must be dropped. */
  flush(): void {
    const tables = this.#tables;
    if (this.#id !== undefined && this.#cleared) {
      tables.remove(this.#id);
      this.#id = undefined;
    }
    if (this.#id !== undefined) {
      if (this.#alarm !== this.#storedAlarm) tables.setAlarm(this.#id, this.#alarm);
    } else if (this.#alarm !== null || [...this.#writes.values()].some((value) => value !== undefined)) {
      this.#id = tables.create(this.#address, this.#alarm);
    }
    if (this.#id !== undefined) {
      for (const [key, value] of this.#writes) {
        if (value === undefined) tables.delete(this.#id, key);
        else tables.put(this.#id, key, value);
      }
    }
    this.#writes.clear();
    this.cost = 0;
    this.#cleared = false;
    this.#storedAlarm = this.#alarm;
  }
}

/** SQLite's order. It differs from JavaScript's only in putting surrogate pairs after every other character. */
function compareUtf8(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return (a.codePointAt(i) ?? 0) - (b.codePointAt(i) ?? 0);
  }
  return a.length - b.length;
}
