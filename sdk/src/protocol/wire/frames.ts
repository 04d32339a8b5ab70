import { splitText } from "../values/bytes.ts";
import { limits, overLimit } from "../values/limits.ts";
import { parseSplitJson, splitJson } from "../values/long-texts.ts";

// A frame is a line of JSON. A large frame may instead be sent in parts, between which other frames' lines may pass:
//
//   +LENGTH\nTEXT         a part, once or more
//   @[[LENGTH,...PATH]]\n  the end
//
// The parts are the texts of a `SplitJson`, and the end has its places. So no hop escapes, scans or parses a large value.

/** A frame may hold an input and a context, and JSON may double each by escaping it. Base64 adds less than that. */
const MAX_FRAME_LENGTH = 5 * limits.valueBytes;

/** Small enough for any WebSocket, even at three bytes a character. */
const PIECE_LENGTH = 256 * 1024;
export const PART_LENGTH = 64 * 1024;
/** A longer text travels outside its frame's JSON. */
const LONG_TEXT_LENGTH = 8 * 1024;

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
  const { texts, places } = splitJson(frame, LONG_TEXT_LENGTH);
  const [json] = texts;
  if (places.length === 0 && json.length <= PART_LENGTH) return [`${json}\n`];
  const parts = texts.flatMap((text) => splitText(text, PART_LENGTH));
  return [...parts.map((part) => `+${part.length}\n${part}`), `@${toLine(places)}`];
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
      if (line[0] === "+") this.#missing = partLengthOf(line);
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
    return parseSplitJson(parts, places);
  }
}

function partLengthOf(line: string): number {
  if (/^\+\d+$/.test(line)) return Number(line.slice(1));
  throw new SyntaxError("A part's length is malformed.");
}
