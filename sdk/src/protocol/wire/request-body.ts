import { limits, overLimit } from "../values/limits.ts";
import { checkNumbers } from "../values/numbers.ts";
import { Refusal } from "./refusal.ts";

/** The most a request to a runner, its answer or a journal page may hold: two values, each doubled by escaping. */
export const MAX_BODY_BYTES = 5 * limits.valueBytes;

/** Reads a body, and stops with a `too_large` refusal as soon as it passes `maxBytes`. */
export async function readBody(
  { body, headers }: Pick<Request, "body" | "headers">,
  what: string,
  maxBytes: number = MAX_BODY_BYTES,
): Promise<Uint8Array<ArrayBuffer>> {
  const reader = body?.getReader();
  const chunks: Uint8Array[] = [];
  const declared = Number(headers.get("content-length")) || 0;
  let size = 0;
  while (reader) {
    if (Math.max(declared, size) > maxBytes) {
      reader.releaseLock();
      throw new Refusal("too_large", overLimit(what, Math.max(declared, size), maxBytes, "bytes"));
    }
    const { value } = await reader.read();
    if (!value) break;
    chunks.push(value);
    size += value.length;
  }
  const whole = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

/** Throws a `Refusal` for what is not JSON, and a `ValueError` for a number that parsing would change. */
export function parseJson(body: Uint8Array): unknown {
  const text = new TextDecoder().decode(body);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new Refusal("invalid_json", "The body is not JSON.");
  }
  checkNumbers(text, "The body");
  return json;
}
