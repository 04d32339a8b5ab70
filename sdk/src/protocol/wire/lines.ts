import { splitText } from "../values/bytes.ts";
import { limits, overLimit } from "../values/limits.ts";

/** A frame may hold an input and a context, and JSON may double each by escaping it. Base64 adds less than that. */
const MAX_LINE_LENGTH = 5 * limits.valueBytes;

/** Small enough for any WebSocket, even at three bytes a character. */
const PIECE_LENGTH = 256 * 1024;

/** Frames travel as lines of JSON. A message may hold many lines, or part of one. */
export function toPieces(frames: readonly unknown[]): string[] {
  const pieces: string[] = [];
  let text = "";
  for (const frame of frames) {
    text += `${JSON.stringify(frame)}\n`;
    // Cut as it grows, since all the frames together may be longer than a string can be.
    if (text.length <= PIECE_LENGTH) continue;
    pieces.push(...splitText(text, PIECE_LENGTH));
    text = "";
  }
  return text === "" && pieces.length > 0 ? pieces : [...pieces, text];
}

/** Puts the frames of one connection together again. After it throws, the connection is of no more use. */
export class FrameReader {
  #partial = "";

  read(piece: string): unknown[] {
    const frames: unknown[] = [];
    let start = 0;
    for (let end = piece.indexOf("\n"); end >= 0; end = piece.indexOf("\n", start)) {
      const line = this.#partial + piece.slice(start, end);
      // An empty line is a heartbeat.
      if (line !== "") frames.push(JSON.parse(line));
      this.#partial = "";
      start = end + 1;
    }
    this.#partial += piece.slice(start);
    if (this.#partial.length > MAX_LINE_LENGTH) {
      throw new RangeError(overLimit("A frame", this.#partial.length, MAX_LINE_LENGTH, "characters"));
    }
    return frames;
  }
}
