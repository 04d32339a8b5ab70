import {
  type Encoded,
  exceeds,
  isShallow,
  limits,
  type Packed,
  toEncoded,
  toFields,
  type ValueFields,
} from "@stepwell/sdk/values";

/** `listed` leaves out large values, as lists and feeds do. */
export type Detail = "whole" | "listed";

/** Converts the packed values of one record to their wire fields, and names in `omitted` those that are left out. */
export function valueFields<Name extends string>(
  detail: Detail,
  values: Record<Name, Packed | undefined>,
): ValueFields<Name> & { omitted?: string[] } {
  const fields = {} as ValueFields<Name>;
  const omitted: string[] = [];
  for (const [name, packed = ""] of Object.entries<Packed | undefined>(values)) {
    const encoded = detail === "listed" && exceeds(packed, limits.listedValueBytes) ? undefined : read(packed);
    if (encoded) Object.assign(fields, toFields(name, encoded));
    else omitted.push(name);
  }
  return { ...fields, ...(omitted.length > 0 && { omitted }) };
}

/** A map nests two levels of JSON for one of its own, and so does `meta`. */
const DEEPEST_JSON = 2 * limits.valueDepth + 8;

/** A runner is not trusted, so a malformed value is omitted. Otherwise it could break a response or an index batch. */
function read(packed: Packed): Encoded | undefined {
  try {
    const encoded = toEncoded(packed);
    return packed.length < 2 * DEEPEST_JSON || isShallow(encoded, DEEPEST_JSON) ? encoded : undefined;
  } catch {
    return undefined;
  }
}
