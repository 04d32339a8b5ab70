import { checkNumbers, overLimit, parseExact } from "@stepwell/sdk/values";
import { messageOf, Refusal } from "@stepwell/sdk/wire";
import { atOnce, type Pace } from "../turns/turns.ts";

/** Reads a body of at most `maxBytes`, and stops reading as soon as it is known to be longer. */
export async function readBytes(
  request: Request,
  maxBytes: number,
  what = "The request body",
): Promise<Uint8Array<ArrayBuffer>> {
  const declared = Number(request.headers.get("content-length") ?? Number.NaN);
  if (declared > maxBytes) throw new Refusal("too_large", overLimit(what, declared, maxBytes, "bytes"));
  try {
    // The HTTP server holds a body to its declared length, and reads it far quicker than a stream can.
    const bytes = declared >= 0 ? new Uint8Array(await request.arrayBuffer()) : await readUpTo(request, maxBytes);
    if (typeof bytes !== "number") return bytes;
    throw new Refusal("too_large", overLimit(`${what}, so far,`, bytes, maxBytes, "bytes"));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal("invalid_request", `${what} was cut short. Send it again.`);
  }
}

/** The body's bytes or, once they pass the limit, the number read so far. */
async function readUpTo({ body }: Request, maxBytes: number): Promise<Uint8Array<ArrayBuffer> | number> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  const reader = body?.getReader();
  for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) {
    length += next.value.length;
    // Cancelling would close the connection before the refusal is sent.
    if (length > maxBytes) return length;
    chunks.push(next.value);
  }
  const bytes = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/** A parsed and copied object or array costs some 200 bytes, so 33 MiB of `{}` would take over two gigabytes. */
const MAX_CONTAINERS = 2_000_000;

/** How many characters are searched for objects and arrays in one stage. */
const COUNTED_AT_ONCE = 2_000_000;

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false });

/**
 * JSON in UTF-8, or in UTF-16 with a byte order mark, as Windows tools save it. `undefined` for an empty body.
 * A number that parsing would change is refused.
 */
export async function parseJson(bytes: Uint8Array, pace: Pace = atOnce): Promise<unknown> {
  const text = await boundedText(bytes, pace);
  const json = await pace(() => parseText(text, JSON.parse));
  await pace(() => checkNumbers(text, "The request body"));
  return json;
}

/** Like `parseJson`, for a third party's body that the tenant cannot change: a huge integer is kept exact. */
export async function parseThirdPartyJson(bytes: Uint8Array, pace: Pace = atOnce): Promise<unknown> {
  const text = await boundedText(bytes, pace);
  return pace(() => parseText(text, parseExact));
}

async function boundedText(bytes: Uint8Array, pace: Pace): Promise<string> {
  const text = await pace(() => decodeText(bytes));
  const containers = text.length > MAX_CONTAINERS ? await countContainers(text, pace) : 0;
  if (containers <= MAX_CONTAINERS) return text;
  const size = overLimit("The request body", containers, MAX_CONTAINERS, "objects and arrays");
  throw new Refusal("too_large", `${size} Store the data elsewhere and pass a reference.`);
}

function parseText(text: string, parse: (text: string) => unknown): unknown {
  if (!/\S/.test(text)) return undefined;
  try {
    return parse(text);
  } catch (error) {
    // The parser may quote the body, which may hold a secret.
    const reason = messageOf(error).replace(/, (\.\.\.)?".*$/s, "");
    throw new Refusal("invalid_json", `The request body is not valid JSON: ${reason.slice(0, 200)}.`);
  }
}

async function countContainers(json: string, pace: Pace): Promise<number> {
  let place = { offset: 0, quoted: false, count: 0 };
  while (place.offset < json.length) {
    place = await pace(() => {
      let { offset, quoted, count } = place;
      for (const end = Math.min(offset + COUNTED_AT_ONCE, json.length); offset < end; offset++) {
        const char = json[offset];
        if (char === "\\") offset++;
        else if (char === '"') quoted = !quoted;
        else if (!quoted && (char === "{" || char === "[")) count++;
      }
      return { offset, quoted, count };
    });
  }
  return place.count;
}

function decodeText(bytes: Uint8Array): string {
  const mark = ((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0);
  try {
    if (mark !== 0xfffe && mark !== 0xfeff) return utf8.decode(bytes);
    return new TextDecoder(mark === 0xfffe ? "utf-16le" : "utf-16be", { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    throw new Refusal("invalid_json", "The request body is not valid UTF-8. Send JSON encoded as UTF-8.");
  }
}
