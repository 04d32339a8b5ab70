import { getOwn, isRecord } from "@stepwell/sdk/values";
import { type Budget, Pattern } from "./pattern.ts";

export interface Fault {
  path: Array<string | number>;
  /** Goes on from the path, as in "is required". */
  message: string;
}

type Schema = Record<string, unknown>;

/** A few milliseconds' worth, and for a large value about as much again as parsing it took. */
const BUDGET = { least: 50_000, most: 1_000_000 };
const MAX_DEPTH = 256;

const patterns = new WeakMap<Schema, Pattern>();

/**
 * Finds a reason why a value certainly fails a JSON Schema. The schema is a tenant's and only describes the real one,
 * which has the last word on a runner. So, unlike a general validator, this passes whatever it cannot decide cheaply:
 * rich values, formats, unknown keywords, and anything marked `x-lenient`, such as a field that is coerced or trimmed.
 */
export function findFault(schema: unknown, value: unknown, valueLength = 0): Fault | undefined {
  return new Check(schema, Math.min(BUDGET.least + valueLength, BUDGET.most)).any(schema, value, 0);
}

class Check {
  readonly #root: unknown;
  readonly #budget: Budget;

  constructor(root: unknown, work: number) {
    this.#budget = { left: work };
    this.#root = root;
  }

  any(schema: unknown, value: unknown, depth: number): Fault | undefined {
    if (schema === false && value !== undefined) return fault("is not allowed");
    if (!isRecord(schema) || schema["x-lenient"] || !this.#spend(1) || depth > MAX_DEPTH) return undefined;
    const type = typeOf(value);
    if (type === "rich") return undefined;
    return (
      this.#kind(schema, value, type) ??
      (typeof value === "string" ? this.#text(schema, value) : undefined) ??
      (typeof value === "number" ? numberFault(schema, value) : undefined) ??
      (Array.isArray(value) ? this.#array(schema, value, depth + 1) : undefined) ??
      (isRecord(value) ? this.#object(schema, value, depth + 1) : undefined) ??
      this.#combined(schema, value, depth + 1)
    );
  }

  #spend(work: number): boolean {
    this.#budget.left -= work;
    return this.#budget.left > 0;
  }

  #kind(schema: Schema, value: unknown, type: string): Fault | undefined {
    const types = listOf(typeof schema.type === "string" ? [schema.type] : schema.type);
    const allowed = "const" in schema ? [schema.const] : listOf(schema.enum);
    if (!this.#spend(types.length + allowed.length)) return undefined;
    const fits = types.includes(type) || (types.includes("integer") && Number.isInteger(value));
    if (types.length > 0 && !fits) {
      return fault(value === undefined ? "is required" : `must be of type ${shown(types, " or ")}, not ${type}`);
    }
    if (allowed.length === 0 || allowed.includes(value) || type === "object" || type === "array") return undefined;
    return fault(value === undefined ? "is required" : `must be ${shown(allowed.map(quoted), " or ")}`);
  }

  #text(schema: Schema, text: string): Fault | undefined {
    const { minLength, maxLength, pattern, format } = schema;
    // Libraries count either characters or UTF-16 units, so a length is refused only if both are wrong.
    if (typeof minLength === "number" && text.length < minLength) {
      return fault(`must have at least ${minLength} characters, not ${text.length}`);
    }
    if (typeof maxLength === "number" && text.length > maxLength) {
      const certain = text.length > 2 * maxLength || (this.#spend(text.length >> 4) && [...text].length > maxLength);
      if (certain) return fault(`must have at most ${maxLength} characters, not ${text.length}`);
    }
    if (typeof pattern !== "string" || !this.#spend(patterns.has(schema) ? 1 : pattern.length)) return undefined;
    const compiled = patterns.get(schema) ?? new Pattern(pattern);
    patterns.set(schema, compiled);
    if (!compiled.refuses(text, this.#budget)) return undefined;
    return fault(
      typeof format === "string" ? `must have the format ${shown([format])}` : `must match ${shown([pattern])}`,
    );
  }

  #array(schema: Schema, items: unknown[], depth: number): Fault | undefined {
    const { minItems, maxItems } = schema;
    if (typeof minItems === "number" && items.length < minItems) {
      return fault(`must have at least ${minItems} items, not ${items.length}`);
    }
    if (typeof maxItems === "number" && items.length > maxItems) {
      return fault(`must have at most ${maxItems} items, not ${items.length}`);
    }
    const prefix = listOf(schema.prefixItems);
    for (let index = 0; index < items.length && this.#spend(1); index++) {
      const found = items[index] !== undefined && this.any(prefix[index] ?? schema.items, items[index], depth);
      if (found) return under(index, found);
    }
    return undefined;
  }

  #object(schema: Schema, object: Record<string, unknown>, depth: number): Fault | undefined {
    const properties = isRecord(schema.properties) ? schema.properties : {};
    const others = schema.patternProperties ? undefined : schema.additionalProperties;
    for (const key of listOf(schema.required)) {
      if (!this.#spend(1)) return undefined;
      if (typeof key !== "string" || Object.hasOwn(object, key)) continue;
      // A field that takes anything may well take nothing, whatever `required` says.
      const field = getOwn(properties, key) ?? others;
      if (field === undefined || this.any(field, undefined, depth)) return under(key, fault("is required"));
    }
    const keys = Object.keys(object);
    this.#spend(keys.length >> 2);
    for (const key of keys) {
      if (!this.#spend(1)) return undefined;
      const found = object[key] !== undefined && this.any(getOwn(properties, key) ?? others, object[key], depth);
      if (found) return under(key, found);
    }
    return undefined;
  }

  #combined(schema: Schema, value: unknown, depth: number): Fault | undefined {
    const target = typeof schema.$ref === "string" ? this.#follow(schema.$ref) : undefined;
    let found = this.any(target, value, depth);
    for (const part of listOf(schema.allOf)) {
      if (found || !this.#spend(1)) return found;
      found = this.any(part, value, depth);
    }
    // Matching two branches of `oneOf` proves nothing here, as either match may have been a doubt.
    return found ?? this.#union(listOf(schema.anyOf), value, depth) ?? this.#union(listOf(schema.oneOf), value, depth);
  }

  #union(branches: unknown[], value: unknown, depth: number): Fault | undefined {
    const faults: Fault[] = [];
    for (const branch of branches) {
      const found = this.#spend(1) && this.any(branch, value, depth);
      if (!found) return undefined;
      faults.push(found);
    }
    const reasons = new Set(faults.slice(0, 8).map(({ path, message }) => `${pathText("it", path)} ${message}`));
    return reasons.size <= 1 ? faults[0] : fault(`fits none of its options: ${shown([...reasons], ", or ")}`);
  }

  #follow(ref: string): unknown {
    if (!ref.startsWith("#") || !this.#spend(ref.length >> 3)) return undefined;
    const [anchor, ...keys] = ref.split("/").map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
    if (anchor !== "#") return undefined;
    return keys.reduce((node, key) => (isRecord(node) ? getOwn(node, key) : undefined), this.#root);
  }
}

function numberFault(
  { minimum, maximum, exclusiveMinimum, exclusiveMaximum }: Schema,
  value: number,
): Fault | undefined {
  const must = (words: string, bound: number): Fault => fault(`must be ${words} ${bound}, not ${value}`);
  if (typeof minimum === "number" && value < minimum) return must("at least", minimum);
  if (typeof maximum === "number" && value > maximum) return must("at most", maximum);
  if (typeof exclusiveMinimum === "number" && value <= exclusiveMinimum) return must("more than", exclusiveMinimum);
  if (typeof exclusiveMaximum === "number" && value >= exclusiveMaximum) return must("less than", exclusiveMaximum);
  return undefined;
}

function typeOf(value: unknown): string {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  if (typeof value === "object") return Object.getPrototypeOf(value) === Object.prototype ? "object" : "rich";
  return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)) ? "rich" : typeof value;
}

/** As JavaScript would write it: `input.items[0].sku`. */
export function pathText(root: string, path: Fault["path"]): string {
  return root + path.map((key) => (typeof key === "number" ? `[${key}]` : `.${key.slice(0, 64)}`)).join("");
}

function fault(message: string): Fault {
  return { path: [], message };
}

function under(key: string | number, { path, message }: Fault): Fault {
  return { path: [key, ...path], message };
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function quoted(value: unknown): string {
  return typeof value === "string"
    ? `"${value.slice(0, 64)}"`
    : typeof value === "object" && value
      ? "…"
      : String(value);
}

function shown(items: unknown[], separator = ""): string {
  const words = items.slice(0, 20).map((item) => (typeof item === "string" ? item.slice(0, 300) : quoted(item)));
  return words.join(separator).slice(0, 600);
}
