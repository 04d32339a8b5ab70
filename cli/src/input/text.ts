import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { messageOf } from "@stepwell/sdk/wire";
import { CliError, codeOf } from "../errors.ts";

export function nameOfInput(path: string): string {
  return path === "-" ? "Standard input" : path;
}

/** The text of a file, or of standard input for `-`, with line feeds. */
export async function readText(path: string): Promise<string> {
  return decodeText(await readBytes(path), nameOfInput(path));
}

async function readBytes(path: string): Promise<Uint8Array> {
  try {
    return path === "-" ? await buffer(process.stdin) : await readFile(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT") throw new CliError("not_found", `There is no file ${path}.`);
    if (codeOf(error) === "EISDIR") throw new CliError("invalid_file", `${path} is a folder. Name a file in it.`);
    throw new CliError("invalid_file", `Cannot read ${path}: ${messageOf(error)}`);
  }
}

/** UTF-8 or UTF-16, with or without a byte-order mark. A legacy code page cannot be told from its bytes. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const encoding = encodingOf(bytes);
  if (encoding === "utf-32") throw new CliError("invalid_file", `${name} is UTF-32. Save it as UTF-8.`);
  try {
    return normalize(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    const lines = normalize(new TextDecoder(encoding).decode(bytes)).split("\n");
    const line = lines.findIndex((text) => text.includes("\ufffd")) + 1;
    throw new CliError(
      "invalid_file",
      `${name} is not ${encoding.toUpperCase()} text at line ${line}. Save it as UTF-8.`,
    );
  }
}

function normalize(text: string): string {
  return text.replace(/^\ufeff+/, "").replace(/\r+\n|\r/g, "\n");
}

/**
 * Without a byte-order mark, the first character's zero bytes give the encoding: every format we read begins in ASCII.
 */
function encodingOf([a, b, c, d]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | "utf-32" {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return "utf-32";
  if ((a === 0xff && b === 0xfe) || b === 0) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || a === 0) return "utf-16be";
  return "utf-8";
}
