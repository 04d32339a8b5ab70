import { getOwn, isRecord } from "@stepwell/sdk/values";
import { type Budget, Pattern } from "./bounded-regex.ts";

export interface Violation {
  path: Array<string | number>;
  /** Continues a sentence that starts with the path, as in "is required". */
  message: string;
}

type Schema = Record<string, unknown>;

/** Units of work for one check: a few milliseconds' worth, plus for a large value about what parsing it took. */
const BUDGET = { least: 50_000, most: 1_000_000 };
const MAX_DEPTH = 256;

const patterns = new WeakMap<Schema, Pattern>();

/**
 * Finds a reason why a value certainly fails a JSON Schema. The JSON Schema only approximates the tenant's real schema,
 * which a runner applies later. So, unlike a general validator, this accepts anything that it cannot decide cheaply:
 * non-JSON values, formats, unknown keywords, and parts marked `x-lenient`, such as a coerced or trimmed field.
 */
export function findViolation(schema: unknown, value: unknown, valueLength = 0): Violation | undefined {
  return new SchemaCheck(schema, Math.min(BUDGET.least + valueLength, BUDGET.most)).check(schema, value, 0);
}

class SchemaCheck {
  readonly #root: unknown;
  readonly #budget: Budget;

  constructor(root: unknown, work: number) {
    this.#budget = { left: work };
    this.#root = root;
  }

  check(schema: unknown, value: unknown, depth: number): Violation | undefined {
    if (schema === false && value !== undefined) return violation("is not allowed");
    if (!isRecord(schema) || schema["x-lenient"] || !this.#spend(1) || depth > MAX_DEPTH) return undefined;
    const type = typeOf(value);
    if (type === "rich") return undefined;
    return (
      this.#kind(schema, value, type) ??
      (typeof value === "string" ? this.#text(schema, value) : undefined) ??
      (typeof value === "number" ? numberViolation(schema, value) : undefined) ??
      (Array.isArray(value) ? this.#array(schema, value, depth + 1) : undefined) ??
      (isRecord(value) ? this.#object(schema, value, depth + 1) : undefined) ??
      this.#combined(schema, value, depth + 1)
    );
  }

  #spend(work: number): boolean {
    this.#budget.left -= work;
    return this.#budget.left > 0;
  }

  #kind(schema: Schema, value: unknown, type: string): Violation | undefined {
    const types = asArray(typeof schema.type === "string" ? [schema.type] : schema.type);
    const allowed = "const" in schema ? [schema.const] : asArray(schema.enum);
    if (!this.#spend(types.length + allowed.length)) return undefined;
    const fits = types.includes(type) || (types.includes("integer") && Number.isInteger(value));
    if (types.length > 0 && !fits) {
      return violation(
        value === undefined ? "is required" : `must be of type ${joinBounded(types, " or ")}, not ${type}`,
      );
    }
    if (allowed.length === 0 || allowed.includes(value) || type === "object" || type === "array") return undefined;
    return violation(value === undefined ? "is required" : `must be ${joinBounded(allowed.map(quoted), " or ")}`);
  }

  #text(schema: Schema, text: string): Violation | undefined {
    const { minLength, maxLength, pattern, format } = schema;
    // Libraries count either characters or UTF-16 units, so a length is refused only if both are wrong.
    if (typeof minLength === "number" && text.length < minLength) {
      return violation(`must have at least ${minLength} characters, not ${text.length}`);
    }
    if (typeof maxLength === "number" && text.length > maxLength) {
      const certain = text.length > 2 * maxLength || (this.#spend(text.length >> 4) && [...text].length > maxLength);
      if (certain) return violation(`must have at most ${maxLength} characters, not ${text.length}`);
    }
    if (typeof pattern !== "string" || !this.#spend(patterns.has(schema) ? 1 : pattern.length)) return undefined;
    const compiled = patterns.get(schema) ?? new Pattern(pattern);
    patterns.set(schema, compiled);
    if (!compiled.certainlyRejects(text, this.#budget)) return undefined;
    return violation(
      typeof format === "string"
        ? `must have the format ${joinBounded([format])}`
        : `must match ${joinBounded([pattern])}`,
    );
  }

  #array(schema: Schema, items: unknown[], depth: number): Violation | undefined {
    const { minItems, maxItems } = schema;
    if (typeof minItems === "number" && items.length < minItems) {
      return violation(`must have at least ${minItems} items, not ${items.length}`);
    }
    if (typeof maxItems === "number" && items.length > maxItems) {
      return violation(`must have at most ${maxItems} items, not ${items.length}`);
    }
    const prefix = asArray(schema.prefixItems);
    for (let index = 0; index < items.length && this.#spend(1); index++) {
      const found = items[index] !== undefined && this.check(prefix[index] ?? schema.items, items[index], depth);
      if (found) return nestedUnder(index, found);
    }
    return undefined;
  }

  #object(schema: Schema, object: Record<string, unknown>, depth: number): Violation | undefined {
    const properties = isRecord(schema.properties) ? schema.properties : {};
    const others = schema.patternProperties ? undefined : schema.additionalProperties;
    for (const key of asArray(schema.required)) {
      if (!this.#spend(1)) return undefined;
      if (typeof key !== "string" || Object.hasOwn(object, key)) continue;
      // A field that accepts any value may accept `undefined` too, even if `required` lists it.
      const field = getOwn(properties, key) ?? others;
      if (field === undefined || this.check(field, undefined, depth)) return nestedUnder(key, violation("is required"));
    }
    const keys = Object.keys(object);
    this.#spend(keys.length >> 2);
    for (const key of keys) {
      if (!this.#spend(1)) return undefined;
      const found = object[key] !== undefined && this.check(getOwn(properties, key) ?? others, object[key], depth);
      if (found) return nestedUnder(key, found);
    }
    return undefined;
  }

  #combined(schema: Schema, value: unknown, depth: number): Violation | undefined {
    const target = typeof schema.$ref === "string" ? this.#follow(schema.$ref) : undefined;
    let found = this.check(target, value, depth);
    for (const part of asArray(schema.allOf)) {
      if (found || !this.#spend(1)) return found;
      found = this.check(part, value, depth);
    }
    // `oneOf` is treated as `anyOf`, because a branch that seems to match may only be undecided.
    return (
      found ?? this.#union(asArray(schema.anyOf), value, depth) ?? this.#union(asArray(schema.oneOf), value, depth)
    );
  }

  #union(branches: unknown[], value: unknown, depth: number): Violation | undefined {
    const violations: Violation[] = [];
    for (const branch of branches) {
      const found = this.#spend(1) && this.check(branch, value, depth);
      if (!found) return undefined;
      violations.push(found);
    }
    const reasons = new Set(violations.slice(0, 8).map(({ path, message }) => `${pathText("it", path)} ${message}`));
    return reasons.size <= 1
      ? violations[0]
      : violation(`fits none of its options: ${joinBounded([...reasons], ", or ")}`);
  }

  #follow(ref: string): unknown {
    if (!ref.startsWith("#") || !this.#spend(ref.length >> 3)) return undefined;
    const [anchor, ...keys] = ref.split("/").map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
    if (anchor !== "#") return undefined;
    return keys.reduce((node, key) => (isRecord(node) ? getOwn(node, key) : undefined), this.#root);
  }
}

function numberViolation(
  { minimum, maximum, exclusiveMinimum, exclusiveMaximum }: Schema,
  value: number,
): Violation | undefined {
  const must = (words: string, bound: number): Violation => violation(`must be ${words} ${bound}, not ${value}`);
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
export function pathText(root: string, path: Violation["path"]): string {
  return root + path.map((key) => (typeof key === "number" ? `[${key}]` : `.${key.slice(0, 64)}`)).join("");
}

function violation(message: string): Violation {
  return { path: [], message };
}

function nestedUnder(key: string | number, { path, message }: Violation): Violation {
  return { path: [key, ...path], message };
}

function asArray(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function quoted(value: unknown): string {
  return typeof value === "string"
    ? `"${value.slice(0, 64)}"`
    : typeof value === "object" && value
      ? "…"
      : String(value);
}

function joinBounded(items: unknown[], separator = ""): string {
  const words = items.slice(0, 20).map((item) => (typeof item === "string" ? item.slice(0, 300) : quoted(item)));
  return words.join(separator).slice(0, 600);
}
