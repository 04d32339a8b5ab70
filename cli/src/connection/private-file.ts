import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { isRecord } from "@stepwell/sdk/values";
import type * as z from "zod";
import { CliError, codeOf } from "../errors.ts";
import { parseJson } from "../input/json.ts";
import { decodeText } from "../input/text.ts";

const FORMAT = 1;

/** Replaces a JSON file, in one step, with one that only the user can read. */
export function writePrivate(path: string, data: object): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, `${JSON.stringify({ format: FORMAT, ...data }, null, 2)}\n`, { mode: 0o600 });
  renameSync(draft, path);
}

export function readPrivate<T>(path: string, schema: z.ZodType<T>): T | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return undefined;
    throw error;
  }
  const data = parseJson(decodeText(bytes, path), path);
  if (isRecord(data) && Number(data.format) > FORMAT) {
    throw new CliError("invalid_file", `${path} has format ${data.format}, and this CLI reads ${FORMAT}. Upgrade it.`);
  }
  const parsed = schema.safeParse(data);
  if (!parsed.success) throw new CliError("invalid_file", `${path} is damaged. Delete it, and it will be made again.`);
  return parsed.data;
}
