/** How much of each text, each list and each nesting a copy keeps. */
export interface CopyLimits {
  text: number;
  items: number;
  depth: number;
}

/** Tried in turn until the copy fits, so that one large field never crowds out a small one. */
export const COPY_LIMITS: readonly CopyLimits[] = [
  { text: Number.POSITIVE_INFINITY, items: Number.POSITIVE_INFINITY, depth: 32 },
  { text: 128 * 1024, items: 1_000, depth: 12 },
  { text: 16 * 1024, items: 100, depth: 8 },
  { text: 1024, items: 10, depth: 5 },
  { text: 256, items: 10, depth: 1 },
];
const MAX_CONTAINERS = 50_000;
const MIN_KEYS = 100;

/** Thrown when a copy does not fit even under its limits. */
export const TOO_LARGE: unique symbol = Symbol("too large");

/** Shortens the parts of one copy to its limits, and counts the length of the whole. */
export class CopyBudget {
  /** Something was shortened or left out. */
  cut = false;
  readonly #limits: CopyLimits;
  #lengthLeft: number;
  #containers = 0;

  /** `maxLength` is roughly how long the copy's JSON may be. */
  constructor(limits: CopyLimits, maxLength: number) {
    this.#limits = limits;
    this.#lengthLeft = maxLength;
  }

  spend(length: number): void {
    this.#lengthLeft -= length;
    if (this.#lengthLeft < 0) throw TOO_LARGE;
  }

  /** Counts an object or list. False if it is nested too deeply to be kept. */
  enterContainer(depth: number): boolean {
    if (++this.#containers > MAX_CONTAINERS) throw TOO_LARGE;
    if (depth <= this.#limits.depth) return true;
    this.cut = true;
    return false;
  }

  text(text: string): string {
    const excess = text.length - this.#limits.text;
    this.spend(Math.min(text.length, this.#limits.text));
    if (excess <= 0) return text;
    this.cut = true;
    return `${text.slice(0, this.#limits.text)}… [${excess} more characters]`;
  }

  bytes(bytes: Uint8Array): Uint8Array {
    const kept = this.#first(bytes, this.#limits.text);
    // Bytes are stored in base64.
    this.spend((4 * kept.length) / 3);
    return kept;
  }

  items<Item>(items: Iterable<Item>): Item[] {
    return this.#first([...items], this.#limits.items);
  }

  keys(keys: string[]): string[] {
    return this.#first(keys, Math.max(MIN_KEYS, this.#limits.items));
  }

  #first<Items extends unknown[] | Uint8Array>(items: Items, most: number): Items {
    if (items.length <= most) return items;
    this.cut = true;
    return items.slice(0, most) as Items;
  }
}
