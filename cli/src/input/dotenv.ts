import { parse } from "dotenv";
import { CliError } from "../errors.ts";
import { nameOfInput, readText } from "./text.ts";

export async function readDotenv(path: string): Promise<Record<string, string>> {
  return parseDotenv(await readText(path), nameOfInput(path));
}

const COMMENT = String.raw`[^\S\n]*(?:#.*)?(?:\n|$)`;
const NAME = String.raw`[^\S\n]*(?:export[^\S\n]+)?([\w.-]+)(?:[^\S\n]*=|:[^\S\n])[^\S\n]*`;
const VALUE = String.raw`"(?:\\"|[^"])*"|'(?:\\'|[^'])*'|\x60(?:\\\x60|[^\x60])*\x60|(?![\s"'\x60])[^#\n]*|`;

/**
 * Values are read as `dotenv` reads them, since other programs load the same file with it. But `dotenv` skips a line
 * that it cannot read, keeps an unclosed opening quote, and cuts `pass#word` short. Here these are errors.
 */
export function parseDotenv(text: string, name: string): Record<string, string> {
  const statement = new RegExp(`(?:${NAME}(${VALUE}))?${COMMENT}`, "y");
  const variables = new Map<string, string>();
  for (let at = 0; at < text.length; at = statement.lastIndex) {
    const refuse = (problem: string): CliError =>
      new CliError("invalid_file", `${name}, line ${text.slice(0, at).split("\n").length}: ${problem}`);
    const [whole, variable, value = ""] = statement.exec(text) ?? [];
    if (whole === undefined) throw refuse(problemAt(text.slice(at)));
    if (variable === undefined) continue;
    if (!/^["'`]/.test(value) && /^[^#]*[^\s#]#/.test(whole)) {
      throw refuse(`the value of ${variable} has a #. Put the value in quotes, or a space before a comment.`);
    }
    variables.set(variable, parse(`VALUE=${value}`).VALUE ?? "");
  }
  return Object.fromEntries(variables);
}

/** The message never quotes the line, which may hold a secret. */
function problemAt(rest: string): string {
  const variable = new RegExp(`^${NAME}`).exec(rest)?.[1];
  if (variable === undefined) return "expected NAME=VALUE or a # comment. Put a value of several lines in quotes.";
  return `the value of ${variable} opens a quote, and does not end with the same one.`;
}
