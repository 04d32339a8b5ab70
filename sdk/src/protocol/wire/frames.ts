import { splitText } from "../values/bytes.ts";
import { limits, overLimit } from "../values/limits.ts";

// A frame is a line of JSON. A large frame may instead be sent in parts, between which other frames' lines may pass:
//
//   +LENGTH\nTEXT         a part, once or more
//   @[[LENGTH,...PATH]]\n  the end
//
// Joined, the parts are the frame's JSON with "" for each long text, and then those texts as they are. The end says where
// each belongs. So no hop escapes, scans or parses a large value.

/** A frame may hold an input and a context, and JSON may double each by escaping it. Base64 adds less than that. */
const MAX_FRAME_LENGTH = 5 * limits.valueBytes;

/** Small enough for any WebSocket, even at three bytes a character. */
const PIECE_LENGTH = 256 * 1024;
export const PART_LENGTH = 64 * 1024;
/** A longer text travels outside its frame's JSON. */
const LONG_TEXT_LENGTH = 8 * 1024;
/** How deep in a frame values lie, as in `reports[0].outcome.value`. */
const VALUE_DEPTH = 4;

type Path = Array<string | number>;

interface LongText {
  text: string;
  path: Path;
}

export function toLine(frame: unknown): string {
  return `${JSON.stringify(frame)}\n`;
}

/** Encodes frames as lines of JSON, cut into WebSocket messages. A message may hold many lines, or part of one. */
export function toPieces(frames: readonly unknown[]): string[] {
  const pieces = joinInPieces(frames.map(toLine));
  return pieces.length > 0 ? pieces : [""];
}

/** Joins texts, and cuts the whole into WebSocket messages. */
export function joinInPieces(texts: readonly string[]): string[] {
  const pieces: string[] = [];
  let joined = "";
  for (const text of texts) {
    joined += text;
    // Cut as it grows, since all the texts together may be longer than a string can be.
    if (joined.length <= PIECE_LENGTH) continue;
    pieces.push(...splitText(joined, PIECE_LENGTH));
    joined = "";
  }
  if (joined !== "") pieces.push(joined);
  return pieces;
}

/** Encodes a frame as its one line or, if it is large, as its parts and their end. */
export function toParts(frame: object): string[] {
  const long: LongText[] = [];
  const json = JSON.stringify(takeLongTexts(frame, [], long));
  if (long.length === 0 && json.length <= PART_LENGTH) return [`${json}\n`];
  const parts = [json, ...long.map(({ text }) => text)].flatMap((text) => splitText(text, PART_LENGTH));
  const end = `@${toLine(long.map(({ text, path }) => [text.length, ...path]))}`;
  return [...parts.map((part) => `+${part.length}\n${part}`), end];
}

/** Moves the long texts in `holder` to `long`. What holds one is copied, and the rest is shared. */
function takeLongTexts(holder: object, path: Path, long: LongText[]): object {
  let copy: object | undefined;
  for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
    const item: unknown = (holder as Record<string | number, unknown>)[key];
    let kept = item;
    // UTF-8 cannot carry half a surrogate pair, which JSON escapes.
    if (typeof item === "string" && item.length > LONG_TEXT_LENGTH && item.isWellFormed()) {
      long.push({ text: item, path: [...path, key] });
      kept = "";
    } else if (typeof item === "object" && item !== null && path.length + 1 < VALUE_DEPTH) {
      path.push(key);
      kept = takeLongTexts(item, path, long);
      path.pop();
    }
    if (Object.is(kept, item)) continue;
    copy ??= Array.isArray(holder) ? [...holder] : { ...holder };
    Reflect.set(copy, key, kept);
  }
  return copy ?? holder;
}

/** Reassembles frames from one connection's messages. If `read` throws, close the connection. */
export class FrameReader {
  #line = "";
  /** The parts so far, and how much of the latest has yet to come. */
  #parts = "";
  #missing = 0;

  read(piece: string): unknown[] {
    const frames: unknown[] = [];
    for (let start = 0; start < piece.length; ) {
      if (this.#missing > 0) {
        const text = piece.slice(start, start + this.#missing);
        this.#parts += text;
        this.#missing -= text.length;
        start += text.length;
        continue;
      }
      const end = piece.indexOf("\n", start);
      this.#line += end < 0 ? piece.slice(start) : piece.slice(start, end);
      if (end < 0) break;
      start = end + 1;
      const line = this.#line;
      this.#line = "";
      if (line[0] === "+") this.#missing = lengthFrom(Number(line.slice(1)));
      else if (line[0] === "@") frames.push(this.#assemble(JSON.parse(line.slice(1))));
      // An empty line is a heartbeat.
      else if (line !== "") frames.push(JSON.parse(line));
    }
    const length = Math.max(this.#line.length, this.#parts.length + this.#missing);
    if (length > MAX_FRAME_LENGTH) throw new RangeError(overLimit("A frame", length, MAX_FRAME_LENGTH, "characters"));
    return frames;
  }

  #assemble(places: unknown): unknown {
    const parts = this.#parts;
    this.#parts = "";
    if (!Array.isArray(places) || !places.every(Array.isArray)) throw new TypeError("A frame's end is malformed.");
    let start = lengthFrom(places.reduce((left: number, [length]) => left - lengthFrom(length), parts.length));
    const frame: unknown = JSON.parse(parts.slice(0, start));
    for (const [length, ...path] of places) {
      const key = path.pop();
      const holder = path.reduce(ownField, frame);
      if (ownField(holder, key) !== "") throw new TypeError("A frame's end names a place that is taken.");
      Reflect.set(Object(holder), key, parts.slice(start, start + length));
      start += length;
    }
    return frame;
  }
}

function lengthFrom(value: unknown): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= 0) return value;
  throw new TypeError("A length in a frame is malformed.");
}

/** The peer is not trusted, so a path leads through own fields only. */
function ownField(holder: unknown, key: PropertyKey): unknown {
  if (typeof holder === "object" && holder !== null && Object.hasOwn(holder, key)) return Reflect.get(holder, key);
  throw new TypeError("A frame's end names a place that it does not have.");
}
