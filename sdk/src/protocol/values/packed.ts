import type { Encoded, ValueMeta } from "./annotations.ts";
import { byteLength } from "./bytes.ts";
import { decode } from "./decode.ts";
import { encode } from "./encode.ts";
import type { Json } from "./json.ts";
import { oversize } from "./size.ts";
import { tooLarge } from "./value-error.ts";

/**
 * A value inside the platform: its JSON, then a line feed and its `meta` if it has one; empty for `undefined`.
 * As text it can be measured, stored and passed on without being parsed, and nobody can change it in place.
 */
export type Packed = string;

/** Throws a `ValueError` for what cannot be stored or is over the limit. `what` names the value in it. */
export function pack(value: unknown, what = "The value"): Packed {
  const { json, meta } = encode(value, what);
  if (json === undefined) return "";
  const packed = meta ? `${JSON.stringify(json)}\n${JSON.stringify(meta)}` : JSON.stringify(json);
  const size = oversize(packed);
  if (size !== undefined) throw tooLarge(what, size);
  return packed;
}

export function unpack(packed: Packed): unknown {
  return decode(toEncoded(packed));
}

export function exceeds(packed: Packed, bytes: number): boolean {
  return packed.length * 3 > bytes && (packed.length > bytes || byteLength(packed) > bytes);
}

export function toEncoded(packed: Packed): Encoded {
  if (packed === "") return {};
  const cut = packed.indexOf("\n");
  if (cut < 0) return { json: JSON.parse(packed) };
  return { json: JSON.parse(packed.slice(0, cut)), meta: JSON.parse(packed.slice(cut + 1)) };
}

/** A value as an HTTP body holds it: `input` and `inputMeta`, say. */
export type ValueFields<Name extends string> = { [K in Name]?: Json } & { [K in `${Name}Meta`]?: ValueMeta };

export function toFields<Name extends string>(name: Name, { json, meta }: Encoded): ValueFields<Name> {
  // TypeScript widens a computed key to `string`.
  return { ...(json !== undefined && { [name]: json }), ...(meta && { [`${name}Meta`]: meta }) } as ValueFields<Name>;
}

/** Reads `name` and `<name>Meta` from a body. */
export function fromFields(body: object, name: string): unknown {
  return decode({ json: Reflect.get(body, name), meta: Reflect.get(body, `${name}Meta`) });
}
