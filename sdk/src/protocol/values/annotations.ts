import type { Json } from "./json.ts";
import { limits, overLimit } from "./limits.ts";

/**
 * superjson's `meta` format. We read and write it ourselves because superjson refuses keys named `constructor`,
 * `prototype` or `__proto__`, drops an error's own fields, and passes unknown classes on without a word.
 */
export interface ValueMeta {
  values?: Annotations;
  v?: number;
}

export type TypeName = string | [string, string] | [string, string, string];
export type Annotation = [TypeName] | [TypeName, AnnotationsByPath];
export type AnnotationsByPath = { [path: string]: Annotation };
export type Annotations = Annotation | AnnotationsByPath;

export const BYTES: TypeName = ["custom", "Uint8Array"];
/** superjson and earlier releases ignore the third word, and read a `Uint8Array`. */
export const BUFFER: TypeName = ["custom", "Uint8Array", "Buffer"];

export function nameOf(type: unknown): unknown {
  return Array.isArray(type) ? type[1] : type;
}

export function marksBuffer(type: unknown): boolean {
  return Array.isArray(type) && type[2] === "Buffer";
}

/** A value as it travels: plain JSON, and what JSON could not say. `undefined` has neither. */
export interface Encoded {
  json?: Json;
  meta?: ValueMeta;
}

/** A value that cannot be stored, or a `meta` that does not fit its JSON. Retrying never helps. */
export class ValueError extends Error {
  override name = "ValueError";
  readonly code: "invalid_value" | "too_large";

  constructor(message: string, code: "invalid_value" | "too_large" = "invalid_value") {
    super(message);
    this.code = code;
  }
}

export function tooLarge(what: string, bytes: number): ValueError {
  const size = overLimit(what, bytes, limits.valueBytes, "bytes");
  return new ValueError(`${size} Store it elsewhere and pass a reference.`, "too_large");
}

/** A path as messages show it, such as `items[2].id`. */
export function pathText(keys: ReadonlyArray<string | number>): string {
  const text = keys.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
  return text.replace(/^\./, "");
}

export function escapePathKey(key: string): string {
  return key.replace(/[\\.]/g, "\\$&");
}

/** `undefined` for a path that is longer than any value is deep. A map takes two keys for each of its levels. */
export function parsePath(path: string): string[] | undefined {
  const keys: string[] = [];
  for (let start = 0, end = 0; keys.length <= 2 * limits.valueDepth; start = ++end) {
    while (end < path.length && path[end] !== ".") end += path[end] === "\\" ? 2 : 1;
    keys.push(path.slice(start, end).replace(/\\(.?)/gs, "$1"));
    if (end >= path.length) return keys;
  }
  return undefined;
}

/** Turning a BigInt into text or back takes more than linear time: a minute, for one that fills a value. */
export function boundedDigits(text: string): string {
  const digits = text.length - (text.startsWith("-") ? 1 : 0);
  if (digits <= limits.bigintDigits) return text;
  const size = overLimit("A BigInt", digits, limits.bigintDigits, "digits");
  throw new ValueError(`${size} Pass it as text or as bytes.`, "too_large");
}
