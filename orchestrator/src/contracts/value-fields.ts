import {
  type Encoded,
  exceeds,
  limits,
  type Packed,
  toEncoded,
  toFields,
  type ValueFields,
} from "@stepwell/sdk/values";

/** `listed` leaves out large values, as lists and feeds do. */
export type Detail = "whole" | "listed";

/** Converts the packed values of one response to their wire fields, and tracks which were omitted. */
export class ValueFieldWriter {
  readonly #detail: Detail;
  #omitted: string[] | undefined;

  constructor(detail: Detail) {
    this.#detail = detail;
  }

  /** Spread this after every `field` of the response. */
  get omitted(): { omitted?: string[] } {
    return this.#omitted ? { omitted: this.#omitted } : {};
  }

  field<Name extends string>(name: Name, packed: Packed | undefined = ""): ValueFields<Name> {
    const encoded = this.#detail === "listed" && exceeds(packed, limits.listedValueBytes) ? undefined : read(packed);
    if (!encoded) this.#omitted = [...(this.#omitted ?? []), name];
    return toFields(name, encoded ?? {});
  }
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

function isShallow(json: unknown, depth: number): boolean {
  if (typeof json !== "object" || json === null) return true;
  return depth > 0 && (Array.isArray(json) ? json : Object.values(json)).every((item) => isShallow(item, depth - 1));
}
