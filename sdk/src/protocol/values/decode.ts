import { marksBuffer, parsePath, typeNameOf } from "./annotations.ts";
import { fromBase64, toBuffer } from "./bytes.ts";
import { getOwn, isRecord, setOwn } from "./json.ts";
import { limits } from "./limits.ts";
import { boundedDigits, ValueError } from "./value-error.ts";

/**
 * Rebuilds a value from its JSON and `meta`, changing `json` in place. Both are untrusted: a `meta` that does not fit
 * is a `ValueError`, and no path can reach outside the value.
 */
export function decode({ json, meta }: { json?: unknown; meta?: unknown }): unknown {
  if (meta === undefined || meta === null) return json;
  if (!isRecord(meta)) throw metaMismatch("it is not an object");
  return meta.values === undefined ? json : revive(json, meta.values, construct);
}

/** Replaces each annotated part of `json`, innermost first, with what `build` makes of it. */
export function revive(json: unknown, annotations: unknown, build: typeof construct, depth = 0): unknown {
  if (depth > 2 * limits.valueDepth + 2) throw metaMismatch("it is nested too deep");
  if (Array.isArray(annotations)) {
    const [type, inner] = annotations;
    return build(type, inner === undefined ? json : revive(json, inner, build, depth + 1));
  }
  if (!isRecord(annotations)) throw metaMismatch("an annotation is neither a list nor an object");
  for (const [path, annotation] of Object.entries(annotations)) {
    const keys = parsePath(path);
    if (!keys) throw metaMismatch("it is nested too deep");
    const last = keys.pop() ?? "";
    const parent = keys.reduce<unknown>((node, key) => (hasOwnKey(node, key) ? node[key] : undefined), json);
    if (!hasOwnKey(parent, last)) throw metaMismatch(`there is nothing at "${path.slice(0, limits.nameLength)}"`);
    setOwn(parent, last, revive(parent[last], annotation, build, depth + 1));
  }
  return json;
}

function hasOwnKey(node: unknown, key: string): node is Record<string, unknown> {
  return typeof node === "object" && node !== null && Object.prototype.propertyIsEnumerable.call(node, key);
}

function construct(type: unknown, json: unknown): unknown {
  const name = typeNameOf(type);
  if (typeof name !== "string") throw metaMismatch("a type is not text");
  if (name === "undefined") return undefined;
  try {
    if (typeof json === "string") {
      if (name === "Date" && !Number.isNaN(Date.parse(json))) return new Date(json);
      if (name === "bigint") return BigInt(boundedDigits(json));
      if (name === "number") return Number(json);
      if (name === "URL") return new URL(json);
      if (name === "Uint8Array") return marksBuffer(type) ? toBuffer(fromBase64(json)) : fromBase64(json);
    } else if (Array.isArray(json)) {
      if (name === "set") return new Set(json);
      if (name === "map") return new Map(json);
      if (name === "Uint8Array") return Uint8Array.from(json);
    } else if (name === "Error" && isRecord(json)) {
      return buildError(json);
    }
  } catch (error) {
    if (error instanceof ValueError) throw error;
    // The constructor's error says less than the one below.
  }
  throw metaMismatch(`a value marked "${name.slice(0, 32)}" cannot be read as one`);
}

function buildError(fields: Record<string, unknown>): Error {
  const error = new Error(String(getOwn(fields, "message") ?? ""));
  for (const [key, value] of Object.entries(fields)) {
    const enumerable = !["name", "message", "stack", "cause"].includes(key);
    Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
  }
  return error;
}

function metaMismatch(why: string): ValueError {
  return new ValueError(
    `The value's meta does not fit its JSON: ${why}. Send superjson's meta for this value, or none.`,
  );
}
