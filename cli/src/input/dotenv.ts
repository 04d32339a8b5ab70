import { parse } from "dotenv";
import { Failure } from "../failure.ts";
import { nameOfInput, readText } from "./text.ts";

export async function readDotenv(path: string): Promise<Record<string, string>> {
  return parseDotenv(await readText(path), nameOfInput(path));
}

const COMMENT = String.raw`[^\S\n]*(?:#.*)?(?:\n|$)`;
const NAME = String.raw`[^\S\n]*(?:export[^\S\n]+)?([\w.-]+)(?:[^\S\n]*=|:[^\S\n])[^\S\n]*`;
const VALUE = String.raw`"(?:\\"|[^"])*"|'(?:\\'|[^'])*'|\x60(?:\\\x60|[^\x60])*\x60|(?![\s"'\x60])[^#\n]*|`;

/**
 * Values mean what they mean to `dotenv`, which the same file's other readers use. But `dotenv` passes over a line it
 * cannot read, and keeps the opening quote of a value that has no closing one. Here both are errors.
 */
export function parseDotenv(text: string, name: string): Record<string, string> {
  const statement = new RegExp(`(?:${NAME}(${VALUE}))?${COMMENT}`, "y");
  const variables = new Map<string, string>();
  for (let at = 0; at < text.length; at = statement.lastIndex) {
    const found = statement.exec(text);
    if (!found)
      throw new Failure(
        "invalid_file",
        `${name}, line ${text.slice(0, at).split("\n").length}: ${problemAt(text.slice(at))}`,
      );
    if (found[1] !== undefined) variables.set(found[1], parse(`VALUE=${found[2]}`).VALUE ?? "");
  }
  return Object.fromEntries(variables);
}

/** It never quotes the line, which may be a secret. */
function problemAt(rest: string): string {
  const variable = new RegExp(`^${NAME}`).exec(rest)?.[1];
  if (variable === undefined) return "expected NAME=VALUE or a # comment. Put a value of several lines in quotes.";
  return `the value of ${variable} opens a quote, and does not end with the same one.`;
}
