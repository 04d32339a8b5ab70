import type { Match } from "@stepwell/sdk";
import { isRecord, type Packed, toEncoded } from "@stepwell/sdk/values";

/** The value at a dotted path in a payload's JSON. A key that itself holds dots is found too. */
export function valueAt(json: unknown, path: string): unknown {
  if (typeof json !== "object" || json === null) return undefined;
  if (Object.hasOwn(json, path)) return Reflect.get(json, path);
  const dot = path.indexOf(".");
  const first = path.slice(0, dot);
  return dot >= 0 && Object.hasOwn(json, first) ? valueAt(Reflect.get(json, first), path.slice(dot + 1)) : undefined;
}

/** The same text for equal JSON values, whatever the order of their keys. */
export function canonicalJson(json: unknown): string {
  const sorted = (_: string, value: unknown): unknown =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  return JSON.stringify(json, sorted) ?? "undefined";
}

/** Tests matches against one payload, which is parsed once, and only if a match needs it. */
export function matcherOf(payload: Packed): (match: Match | undefined) => boolean {
  let parsed: { json?: unknown } | undefined;
  return (match) =>
    Object.entries(match ?? {}).every(([path, required]) => {
      parsed ??= toEncoded(payload);
      return canonicalJson(valueAt(parsed.json, path)) === canonicalJson(required);
    });
}
