import type { Json } from "./json.ts";
import { limits } from "./limits.ts";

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

export function typeNameOf(type: unknown): unknown {
  return Array.isArray(type) ? type[1] : type;
}

export function marksBuffer(type: unknown): boolean {
  return Array.isArray(type) && type[2] === "Buffer";
}

/** An encoded value: plain JSON, and `meta` for the types that JSON lacks. `undefined` has neither. */
export interface Encoded {
  json?: Json;
  meta?: ValueMeta;
}

export function escapePathKey(key: string): string {
  return key.replace(/[\\.]/g, "\\$&");
}

/**
 * Splits an annotation's path into keys, or gives `undefined` if it is deeper than any value. A `Map` takes two keys a
 * level.
 */
export function parsePath(path: string): string[] | undefined {
  const keys: string[] = [];
  for (let start = 0, end = 0; keys.length <= 2 * limits.valueDepth; start = ++end) {
    while (end < path.length && path[end] !== ".") end += path[end] === "\\" ? 2 : 1;
    keys.push(path.slice(start, end).replace(/\\(.?)/gs, "$1"));
    if (end >= path.length) return keys;
  }
  return undefined;
}
