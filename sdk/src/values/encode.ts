import {
  type Annotation,
  type Annotations,
  type AnnotationsByPath,
  type Encoded,
  escapePathKey,
  type TypeName,
  ValueError,
} from "./annotations.ts";
import { toBase64 } from "./bytes.ts";
import { type Json, setOwn } from "./json.ts";
import { limits } from "./limits.ts";

/** Turns a value into JSON and `meta`. Throws a `ValueError` that names the path of what cannot be stored. */
export function encode(value: unknown, what = "The value"): Encoded {
  if (value === undefined) return {};
  const encoder = new Encoder(what);
  const json = encoder.walk(value);
  return encoder.found ? { json, meta: { values: encoder.found, v: 1 } } : { json };
}

class Encoder {
  /** The annotations of the value walked last. Kept here so that plain JSON allocates nothing for them. */
  found: Annotations | undefined;
  readonly #what: string;
  readonly #path: Array<string | number> = [];
  readonly #ancestors: object[] = [];

  constructor(what: string) {
    this.#what = what;
  }

  walk(value: unknown): Json {
    this.found = undefined;
    switch (typeof value) {
      case "string":
      case "boolean":
        return value;
      case "number":
        if (Object.is(value, -0)) return this.#leaf("number", "-0");
        return Number.isFinite(value) ? value : this.#leaf("number", String(value));
      case "undefined":
        return this.#leaf("undefined", null);
      case "bigint":
        return this.#leaf("bigint", String(value));
      case "object":
        return value === null ? null : this.#object(value);
      default:
        throw this.#refuse(`a ${typeof value}`);
    }
  }

  #object(value: object): Json {
    if (value instanceof Date) {
      if (Number.isNaN(value.getTime())) throw this.#refuse("an invalid Date");
      return this.#leaf("Date", value.toISOString());
    }
    if (value instanceof Uint8Array) return this.#leaf(["custom", "Uint8Array"], toBase64(value));
    if (value instanceof URL) return this.#leaf("URL", value.href);
    if (this.#ancestors.includes(value)) throw this.#refuse("a circular reference");
    if (this.#ancestors.length >= limits.valueDepth) {
      throw new ValueError(
        `${this.#what} is nested at least ${limits.valueDepth + 1} deep; the limit is ${limits.valueDepth}. Flatten it.`,
        "too_large",
      );
    }
    this.#ancestors.push(value);
    const json = this.#container(value);
    this.#ancestors.pop();
    return json;
  }

  #container(value: object): Json {
    if (Array.isArray(value)) return this.#array(value);
    if (value instanceof Set) return this.#wrap("set", this.#array([...value]));
    if (value instanceof Map) return this.#wrap("map", this.#array([...value]));
    if (value instanceof Error) return this.#wrap("Error", this.#record(errorFields(value)));
    const prototype: unknown = Object.getPrototypeOf(value);
    // Comparing with `Object.prototype` would refuse plain objects made in another realm.
    if (prototype === null || Object.getPrototypeOf(prototype) === null) return this.#record(Object.entries(value));
    throw this.#refuse(`an instance of ${value.constructor?.name || "a class"}`);
  }

  #array(items: unknown[]): Json {
    const json: Json[] = [];
    let inner: AnnotationsByPath | undefined;
    for (let index = 0; index < items.length; index++) {
      json.push(this.#child(index, items[index]));
      if (this.found) inner = nest(inner ?? {}, String(index), this.found);
    }
    this.found = inner;
    return json;
  }

  #record(fields: Array<[string, unknown]>): Json {
    const json: Record<string, Json> = {};
    let inner: AnnotationsByPath | undefined;
    for (const [key, field] of fields) {
      setOwn(json, key, this.#child(key, field));
      if (this.found) inner = nest(inner ?? {}, escapePathKey(key), this.found);
    }
    this.found = inner;
    return json;
  }

  #child(key: string | number, value: unknown): Json {
    this.#path.push(key);
    const json = this.walk(value);
    this.#path.pop();
    return json;
  }

  #leaf(type: TypeName, json: Json): Json {
    this.found = [type];
    return json;
  }

  #wrap(type: TypeName, json: Json): Json {
    this.found = this.found && !Array.isArray(this.found) ? [type, this.found] : [type];
    return json;
  }

  #refuse(kind: string): ValueError {
    const path = this.#path.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
    return new ValueError(
      `${this.#what} ${path ? `holds ${kind} at ${path.replace(/^\./, "")}` : `is ${kind}`}, which cannot be stored. ` +
        "Use JSON, Date, Map, Set, BigInt, undefined, NaN, Uint8Array, URL or Error.",
    );
  }
}

function nest(into: AnnotationsByPath, key: string, found: Annotations): AnnotationsByPath {
  if (Array.isArray(found)) setOwn<Annotation>(into, key, found);
  else for (const [path, annotation] of Object.entries(found)) into[`${key}.${path}`] = annotation;
  return into;
}

/** What is kept of an error: everything but its class. */
export function errorFields(error: Error): Array<[string, unknown]> {
  const fields = new Map<string, unknown>(Object.entries(error));
  fields.set("name", String(error.name)).set("message", String(error.message));
  if (typeof error.stack === "string") fields.set("stack", error.stack);
  if (error.cause !== undefined) fields.set("cause", error.cause);
  if (error instanceof AggregateError) fields.set("errors", error.errors);
  return [...fields];
}
