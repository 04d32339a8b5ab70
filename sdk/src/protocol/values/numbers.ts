import { setOwn } from "./json.ts";
import { limits } from "./limits.ts";
import { pathText, ValueError } from "./value-error.ts";

/** A number in JSON text that parsing would change. */
export interface InexactNumber {
  offset: number;
  literal: string;
  /** Such as `items[2].id`. Empty if the number is the whole text. */
  path: string;
}

/** An inexact number has 16 digits or a three-digit exponent. Most texts have neither, and need no full scan. */
const SUSPECT = /(?:^|[\s,:[])-?\d(?:\d{15}|\d{0,14}(?:\.\d+)?[eE]\+?\d{3})/;
const INTEGER = /^-?\d+$/;

/**
 * The first number of `json`, which must be valid, that overflows or is an integer whose digits would not come back.
 * Nothing that `JSON.stringify` writes is one. A number with a fraction or an exponent is a float, and may round.
 */
export function findInexactNumber(json: string): InexactNumber | undefined {
  for (const { offset, literal, keys } of inexactNumbers(json)) return { offset, literal, path: pathOf(keys) };
  return undefined;
}

/** Throws a `ValueError` with the path of what `findInexactNumber` finds. `what` names the text in it. */
export function checkNumbers(json: string, what: string): void {
  const found = findInexactNumber(json);
  if (!found) return;
  const place = found.path ? `has a number at ${found.path}` : "is a number";
  throw new ValueError(`${what} ${place} that JavaScript would read as ${Number(found.literal)}. Put it in quotes.`);
}

/**
 * `JSON.parse` without rounding, for senders such as webhooks that cannot be asked to quote their numbers. An integer
 * that would round becomes a `BigInt`. An integer too long for that, or a float that would overflow, becomes text.
 */
export function parseExact(json: string): unknown {
  const parsed = { value: JSON.parse(json) };
  let quoted = "";
  let copied = 0;
  for (const { offset, literal } of inexactNumbers(json)) {
    quoted += `${json.slice(copied, offset)}"${literal}"`;
    copied = offset + literal.length;
  }
  if (copied === 0) return parsed.value;

  // Node 20 does not show a reviver a number's source. So the text is parsed again with those numbers in quotes, and
  // each is found where the two results differ.
  const pending: Array<[Record<string, unknown>, object]> = [
    [parsed, { value: JSON.parse(quoted + json.slice(copied)) }],
  ];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [node, twin] = pair;
    for (const key of Array.isArray(twin) ? twin.keys() : Object.keys(twin)) {
      const [item, twinItem] = [Reflect.get(node, key), Reflect.get(twin, key)];
      if (typeof item === "object" && item !== null) pending.push([item, twinItem]);
      else if (item !== twinItem) setOwn(node, String(key), exactValueOf(twinItem));
    }
  }
  return parsed.value;
}

function exactValueOf(literal: string): bigint | string {
  const digits = literal.length - (literal.startsWith("-") ? 1 : 0);
  return digits <= limits.bigintDigits && INTEGER.test(literal) ? BigInt(literal) : literal;
}

/** For each open array an index, and for each open object its current key, still as JSON. */
type Keys = Array<number | string>;

/** Scans valid JSON once. `keys` is reused, so it is valid only until the next number is yielded. */
function* inexactNumbers(json: string): Generator<{ offset: number; literal: string; keys: Keys }> {
  if (!SUSPECT.test(json)) return;
  const number = /[-+.\deE]+/y;
  const keys: Keys = [];
  let lastString = "";
  for (let offset = 0, end = 1; offset < json.length; offset = end++) {
    const char = json.charAt(offset);
    if (char === '"') {
      end = endOfString(json, offset);
      lastString = json.slice(offset, end);
    } else if (char === "-" || (char >= "0" && char <= "9")) {
      number.lastIndex = offset;
      number.test(json);
      end = number.lastIndex;
      const literal = json.slice(offset, end);
      if (!survives(literal)) yield { offset, literal, keys };
    } else if (char === ",") {
      const key = keys.at(-1);
      if (typeof key === "number") keys[keys.length - 1] = key + 1;
    } else if (char === ":") keys[keys.length - 1] = lastString;
    else if (char === "[") keys.push(0);
    else if (char === "{") keys.push("");
    else if (char === "]" || char === "}") keys.pop();
  }
}

function endOfString(json: string, start: number): number {
  for (let quote = json.indexOf('"', start + 1); quote >= 0; quote = json.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (json[quote - backslashes - 1] === "\\") backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
  return json.length;
}

/**
 * An integer survives if JavaScript prints the same digits for it. That a double holds it exactly is not enough:
 * 1152921504606846976 is one, and would be stored and shown as 1152921504606847000.
 */
function survives(literal: string): boolean {
  const value = Math.abs(Number(literal));
  if (value <= Number.MAX_SAFE_INTEGER) return true;
  if (!Number.isFinite(value)) return false;
  if (!INTEGER.test(literal)) return true;
  const [mantissa = "", exponent] = value.toExponential().split("e");
  return mantissa.replace(".", "").padEnd(Number(exponent) + 1, "0") === literal.replace("-", "");
}

function pathOf(keys: Keys): string {
  const path = keys.slice(0, limits.nameLength).map((key) => (typeof key === "number" ? key : JSON.parse(key)));
  return pathText(path).slice(0, limits.nameLength);
}
