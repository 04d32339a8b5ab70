import { limits, overLimit } from "./limits.ts";

/**
 * A value that cannot be stored, or a `meta` that does not fit its JSON. Retrying never helps.
 * @example
 * await client.sendEvent("order.paid", { onPaid() {} }).catch((error) => {
 *   if (error instanceof ValueError) console.error(error.message); // Names the path `onPaid`.
 * });
 */
export class ValueError extends Error {
  override name = "ValueError";
  readonly code: "invalid_value" | "too_large";

  constructor(message: string, code: "invalid_value" | "too_large" = "invalid_value") {
    super(message);
    this.code = code;
  }
}

export function tooLarge(what: string, bytes: number): ValueError {
  const size = overLimit(what, bytes, limits.valueBytes, "bytes");
  return new ValueError(`${size} Store it elsewhere and pass a reference.`, "too_large");
}

/** A path as messages show it, such as `items[2].id`. */
export function pathText(keys: ReadonlyArray<string | number>): string {
  const text = keys.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
  return text.replace(/^\./, "");
}

/** Refuses a BigInt with too many digits. Converting one takes superlinear time: a minute for the largest value. */
export function boundedDigits(text: string): string {
  const digits = text.length - (text.startsWith("-") ? 1 : 0);
  if (digits <= limits.bigintDigits) return text;
  const size = overLimit("A BigInt", digits, limits.bigintDigits, "digits");
  throw new ValueError(`${size} Pass it as text or as bytes.`, "too_large");
}
