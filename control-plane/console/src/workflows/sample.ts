import { getOwn, isRecord, type Json, setOwn } from "@stepwell/sdk/values";

type Schema = Record<string, Json | undefined>;

const MAX_DEPTH = 8;
const MAX_NODES = 500;
const FORMATS = new Map([
  ["email", "name@example.com"],
  ["uri", "https://example.com"],
  ["uuid", "00000000-0000-4000-8000-000000000000"],
  ["time", "12:00:00"],
]);

function isSchema(value: Json | undefined): value is Schema & Json {
  return isRecord(value);
}

function firstOf(value: Json | undefined): Json | undefined {
  return Array.isArray(value) ? value[0] : value;
}

/** A value in the shape of a JSON Schema, to start a form from: its defaults and examples, else placeholders. */
export function sampleOf(root: Json | undefined): Json | undefined {
  let nodes = 0;

  function resolve(reference: string): Json | undefined {
    const keys = reference.split("/").slice(1);
    return keys.reduce((node, key) => (isSchema(node) && Object.hasOwn(node, key) ? node[key] : undefined), root);
  }

  function sample(schema: Json | undefined, parents: Json[]): Json {
    if (!isSchema(schema) || parents.includes(schema) || parents.length > MAX_DEPTH || ++nodes > MAX_NODES) return null;
    const inner = (part: Json | undefined): Json => sample(part, [...parents, schema]);
    const given = [schema.const, schema.default, firstOf(schema.examples), firstOf(schema.enum)].find(
      (value) => value !== undefined,
    );
    if (given !== undefined) return given;
    if (typeof schema.$ref === "string") return inner(resolve(schema.$ref));
    if (Array.isArray(schema.allOf))
      return Object.fromEntries(schema.allOf.map(inner).filter(isSchema).flatMap(Object.entries));
    const branch = firstOf(schema.anyOf ?? schema.oneOf);
    if (branch !== undefined) return inner(branch);
    switch (firstOf(schema.type)) {
      case "object": {
        const properties = Object.entries(isSchema(schema.properties) ? schema.properties : {});
        const required = Array.isArray(schema.required) ? schema.required : [];
        const samples = properties.map(([key, part]): [string, Json] => [key, inner(part)]);
        return Object.fromEntries(samples.filter(([key, value]) => value !== null || required.includes(key)));
      }
      case "array": {
        if (Array.isArray(schema.prefixItems)) return schema.prefixItems.map(inner);
        const item = inner(schema.items);
        return item === null ? [] : Array<Json>(Math.min(10, Number(schema.minItems) || 1)).fill(item);
      }
      case "string":
        return sampleText(schema);
      case "number":
      case "integer":
        return sampleNumber(schema);
      case "boolean":
        return false;
      default:
        return null;
    }
  }

  return root === undefined ? undefined : sample(root, []);
}

function sampleText({ format, minLength }: Schema): string {
  const now = new Date().toISOString();
  if (format === "date-time") return now;
  if (format === "date") return now.slice(0, 10);
  return FORMATS.get(String(format)) ?? "x".repeat(Math.min(64, Math.max(0, Number(minLength) || 0)));
}

function sampleNumber({ minimum, exclusiveMinimum, maximum, exclusiveMaximum }: Schema): number {
  const low = typeof exclusiveMinimum === "number" ? exclusiveMinimum + 1 : typeof minimum === "number" ? minimum : 0;
  const high =
    typeof exclusiveMaximum === "number" ? exclusiveMaximum - 1 : typeof maximum === "number" ? maximum : low + 2 ** 53;
  return Math.min(Math.max(0, low), high);
}

/** The smallest payload that passes a wait's `match`, whose keys are dotted paths. */
export function payloadMatching(match: Record<string, Json> = {}): Record<string, unknown> {
  const payload: Record<string, unknown> = {};
  for (const [path, value] of Object.entries(match)) {
    const keys = path.split(".");
    const last = keys.pop() ?? "";
    let node = payload;
    for (const key of keys) {
      const held = getOwn(node, key);
      const child = isRecord(held) ? { ...held } : {};
      setOwn(node, key, child);
      node = child;
    }
    setOwn(node, last, value);
  }
  return payload;
}
