import type { Json } from "./json.ts";

/**
 * superjson's `meta` format. We read and write it ourselves because superjson refuses keys named `constructor`,
 * `prototype` or `__proto__`, drops an error's own fields, and passes unknown classes on without a word.
 */
export interface ValueMeta {
  values?: Annotations;
  v?: number;
}

export type TypeName = string | [string, string];
export type Annotation = [TypeName] | [TypeName, AnnotationsByPath];
export type AnnotationsByPath = { [path: string]: Annotation };
export type Annotations = Annotation | AnnotationsByPath;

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

export function escapePathKey(key: string): string {
  return key.replace(/[\\.]/g, "\\$&");
}

export function parsePath(path: string): string[] {
  const keys: string[] = [];
  let key = "";
  for (let i = 0; i < path.length; i++) {
    const char = path.charAt(i);
    if (char === "\\") key += path.charAt(++i);
    else if (char !== ".") key += char;
    else {
      keys.push(key);
      key = "";
    }
  }
  return [...keys, key];
}
