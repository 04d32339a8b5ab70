import { findInexactNumber, type Json } from "@stepwell/sdk/values";
import { messageOf } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { printParseErrorCode, visit } from "jsonc-parser";
import { CliError, UsageError } from "../errors.ts";
import { nameOfInput, readText } from "./text.ts";

const problems: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: "names and text need double quotes",
  PropertyNameExpected: "expected a name in double quotes (JSON allows no trailing comma)",
  ValueExpected: "expected a value (JSON allows no trailing comma)",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma",
  CloseBraceExpected: "expected }",
  CloseBracketExpected: "expected ]",
  EndOfFileExpected: "expected nothing after the first value",
  InvalidCommentToken: "JSON has no comments",
  UnexpectedEndOfString: "the text has no closing quote",
  InvalidEscapeCharacter: "a backslash must be doubled",
  InvalidCharacter: "a control character must be escaped",
};

/** Mistakes that the parser reports as an unknown symbol, and that double quotes would not fix. */
const MISTAKES: Array<[RegExp, string]> = [
  [/^```/, "remove the Markdown fence around it"],
  [/^[“”„]/, 'use straight double quotes (")'],
  [/^-?(NaN|Infinity)\b/, "JSON has no NaN or Infinity"],
  [/^(True|False|None|undefined)\b/, "write true, false or null"],
];

export function parseJson(text: string, name: string): Json {
  if (text.trim() === "") throw new CliError("invalid_json", `${name} is empty. It must hold JSON, such as {}.`);
  let value: Json;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new CliError("invalid_json", `${name} is not JSON${firstProblem(text) ?? `: ${messageOf(error)}`}`);
  }
  refuseInexactNumber(text, name);
  return value;
}

/** A 64-bit id would otherwise reach the workflow as another id. */
function refuseInexactNumber(text: string, name: string): void {
  const found = findInexactNumber(text);
  if (!found) return;
  const lines = text.slice(0, found.offset).split("\n");
  const place = `${found.path && `${found.path}, `}line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
  const message = `${name} has a number at ${place} that JavaScript would read as ${Number(found.literal)}.`;
  throw new CliError("invalid_json", `${message} Put it in quotes.`);
}

/** Finds and describes the first syntax error. Node 20's own message has no line or column, and often no position. */
function firstProblem(text: string): string | undefined {
  let found: string | undefined;
  const onError: Parameters<typeof visit>[1]["onError"] = (code, offset, _length, line, column) => {
    if (found !== undefined) return;
    const from = Math.max(0, column - 40);
    const excerpt = text
      .split("\n")
      [line]?.slice(from, column + 40)
      .replaceAll("\t", " ");
    const known = MISTAKES.find(([pattern]) => pattern.test(text.slice(offset)))?.[1];
    const problem = known ?? problems[printParseErrorCode(code)] ?? "this is not a JSON value";
    found = ` at line ${line + 1}, column ${column + 1}: ${problem}.\n\n  ${excerpt}\n  ${" ".repeat(column - from)}^`;
  };
  visit(text, { onError }, { disallowComments: true });
  return found;
}

/** The value of `--NAME JSON` or `--NAME-file FILE`. */
export async function readJsonOption(name: string, inline?: string, file?: string): Promise<Json | undefined> {
  if (file !== undefined) {
    if (inline !== undefined) throw new UsageError(`Give --${name} or --${name}-file, not both.`);
    return parseJson(await readText(file), nameOfInput(file));
  }
  if (inline === "-") return parseJson(await readText("-"), nameOfInput("-"));
  try {
    return inline === undefined ? undefined : parseJson(inline, `--${name}`);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

export interface PayloadOptions {
  payload?: string;
  payloadFile?: string;
}

export function payloadOptions(command: Command): Command {
  return command
    .option("--payload <json>", "what the workflow receives")
    .option("--payload-file <file>", "a JSON file with the payload, or - for standard input");
}

export function readPayload({ payload, payloadFile }: PayloadOptions): Promise<Json | undefined> {
  return readJsonOption("payload", payload, payloadFile);
}
