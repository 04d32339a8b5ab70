import { isBuffer, toBase64 } from "@stepwell/sdk/values";

export interface Token {
  kind: "key" | "text" | "literal" | "type" | "plain";
  text: string;
}

const INLINE_WIDTH = 48;

/** A decoded value as indented JSON, with what JSON lacks written as in JavaScript: `Date(…)`, `12n`, `Map […]`. */
export function* tokensOf(value: unknown, indent = ""): Generator<Token> {
  if (typeof value === "string") yield { kind: "text", text: JSON.stringify(value) };
  else if (typeof value === "bigint") yield { kind: "literal", text: `${value}n` };
  else if (Object.is(value, -0)) yield { kind: "literal", text: "-0" };
  else if (typeof value !== "object" || value === null) yield { kind: "literal", text: String(value) };
  else if (value instanceof Date) yield* tagged("Date", value.toISOString(), indent);
  else if (value instanceof URL) yield* tagged("URL", value.href, indent);
  else if (value instanceof Uint8Array)
    yield* tagged(`${isBuffer(value) ? "Buffer" : "Uint8Array"}(${value.length})`, toBase64(value), indent);
  else if (value instanceof Map) yield* tagged("Map", [...value], indent);
  else if (value instanceof Set) yield* tagged("Set", [...value], indent);
  else if (value instanceof Error) yield* tagged(value.name, { ...value, message: value.message }, indent);
  else yield* members(value, indent);
}

function* tagged(type: string, content: unknown, indent: string): Generator<Token> {
  yield { kind: "type", text: `${type} ` };
  yield* tokensOf(content, indent);
}

function* members(value: object, indent: string): Generator<Token> {
  const isList = Array.isArray(value);
  const keys = Object.keys(value);
  const inline = keys.length === 0 || (isList && isShort(value));
  const inner = `${indent}  `;
  yield { kind: "plain", text: isList ? "[" : "{" };
  for (const [index, key] of keys.entries()) {
    const comma = index === 0 ? "" : ",";
    yield { kind: "plain", text: inline ? comma && ", " : `${comma}\n${inner}` };
    if (!isList) yield { kind: "key", text: `${JSON.stringify(key)}: ` };
    yield* tokensOf(Reflect.get(value, key), inner);
  }
  yield { kind: "plain", text: `${inline ? "" : `\n${indent}`}${isList ? "]" : "}"}` };
}

function isShort(list: unknown[]): boolean {
  return (
    list.length < INLINE_WIDTH && list.every((item) => typeof item !== "object") && list.join().length < INLINE_WIDTH
  );
}

/** The first tokens, up to a number of them and of characters, so that a 16 MiB value costs what a small one does. */
export function leadingTokens(value: unknown, maxTokens: number, maxLength: number): { tokens: Token[]; cut: boolean } {
  const tokens: Token[] = [];
  let room = maxLength;
  for (const token of tokensOf(value)) {
    if (tokens.length === maxTokens) return { tokens, cut: true };
    tokens.push({ ...token, text: token.text.slice(0, room) });
    room -= token.text.length;
    if (room < 0) return { tokens, cut: true };
  }
  return { tokens, cut: false };
}
