import {
  type Annotation,
  type Annotations,
  type AnnotationsByPath,
  BUFFER,
  BYTES,
  type Encoded,
  escapePathKey,
  type TypeName,
} from "./annotations.ts";
import { isBuffer, toBase64 } from "./bytes.ts";
import { type Json, setOwn } from "./json.ts";
import { limits } from "./limits.ts";
import { isBytes, isDate, isMap, isSet } from "./realms.ts";
import { boundedDigits, pathText, tooLarge, ValueError } from "./value-error.ts";

/** Turns a value into JSON and `meta`. Throws a `ValueError` that names the path of what cannot be stored. */
export function encode(value: unknown, what = "The value"): Encoded {
  if (value === undefined) return {};
  const encoder = new Encoder(what);
  const json = encoder.walk(value);
  return encoder.annotations ? { json, meta: { values: encoder.annotations, v: 1 } } : { json };
}

const SHORTEST_ENTRY = '"":["set"],';

class Encoder {
  #rootAnnotation: Annotation | undefined;
  /** The annotations of the innermost set, map or error, or else of the value. Paths omit the first `#start` keys. */
  #byPath: AnnotationsByPath | undefined;
  #start = 0;
  #metaLength = 0;
  readonly #what: string;
  readonly #path: Array<string | number> = [];
  readonly #ancestors: object[] = [];

  constructor(what: string) {
    this.#what = what;
  }

  get annotations(): Annotations | undefined {
    return this.#rootAnnotation ?? this.#byPath;
  }

  walk(value: unknown): Json {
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
        return this.#leaf("bigint", boundedDigits(String(value)));
      case "object":
        return value === null ? null : this.#object(value);
      default:
        throw this.#refuse(`a ${typeof value}`);
    }
  }

  #object(value: object): Json {
    if (isDate(value)) {
      if (Number.isNaN(value.getTime())) throw this.#refuse("an invalid Date");
      return this.#leaf("Date", value.toISOString());
    }
    if (isBytes(value)) return this.#bytes(value);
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

  #bytes(bytes: Uint8Array): Json {
    // Far past the limit, base64 could exhaust memory. Closer to the limit, `pack` reports the size of the whole value.
    if (bytes.length > 2 * limits.valueBytes) {
      const what = this.#path.length > 0 ? `${this.#what}, at ${pathText(this.#path)} alone,` : this.#what;
      throw tooLarge(what, bytes.length);
    }
    return this.#leaf(isBuffer(bytes) ? BUFFER : BYTES, toBase64(bytes));
  }

  #container(value: object): Json {
    if (Array.isArray(value)) return this.#array(value);
    if (isSet(value)) return this.#wrap("set", () => this.#array([...value]));
    if (isMap(value)) return this.#wrap("map", () => this.#array([...value]));
    if (value instanceof Error) return this.#wrap("Error", () => this.#record(errorFields(value)));
    const prototype: unknown = Object.getPrototypeOf(value);
    // Comparing with `Object.prototype` would refuse plain objects made in another realm.
    if (prototype === null || Object.getPrototypeOf(prototype) === null) return this.#record(Object.entries(value));
    throw this.#refuse(`an instance of ${value.constructor?.name || "a class"}`);
  }

  #array(items: unknown[]): Json {
    const json: Json[] = [];
    for (let index = 0; index < items.length; index++) json.push(this.#child(index, items[index]));
    return json;
  }

  #record(fields: Array<[string, unknown]>): Json {
    const json: Record<string, Json> = {};
    for (const [key, field] of fields) setOwn(json, key, this.#child(key, field));
    return json;
  }

  #child(key: string | number, value: unknown): Json {
    this.#path.push(key);
    const json = this.walk(value);
    this.#path.pop();
    return json;
  }

  #leaf(type: TypeName, json: Json): Json {
    this.#annotate([type]);
    return json;
  }

  /** The annotations of what a set, a map or an error holds go inside its own, with paths that start from it. */
  #wrap(type: TypeName, walkContent: () => Json): Json {
    const [outer, start] = [this.#byPath, this.#start];
    [this.#byPath, this.#start] = [undefined, this.#path.length];
    const json = walkContent();
    const annotation: Annotation = this.#byPath ? [type, this.#byPath] : [type];
    [this.#byPath, this.#start] = [outer, start];
    this.#annotate(annotation);
    return json;
  }

  #annotate(annotation: Annotation): void {
    if (this.#path.length === 0) {
      this.#rootAnnotation = annotation;
      return;
    }
    const keys = this.#path.slice(this.#start);
    const path = keys.map((key) => (typeof key === "number" ? key : escapePathKey(key))).join(".");
    // Each annotation repeats its whole path, so a small value can have a `meta` that no memory would hold.
    this.#metaLength += path.length + SHORTEST_ENTRY.length;
    if (this.#metaLength > limits.valueBytes) throw tooLarge(`${this.#what}, with its meta so far,`, this.#metaLength);
    this.#byPath ??= {};
    setOwn(this.#byPath, path, annotation);
  }

  #refuse(kind: string): ValueError {
    return new ValueError(
      `${this.#what} ${this.#path.length > 0 ? `holds ${kind} at ${pathText(this.#path)}` : `is ${kind}`}, which cannot be stored. ` +
        "Use JSON, Date, Map, Set, BigInt, undefined, NaN, Uint8Array, Buffer, URL or Error.",
    );
  }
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
