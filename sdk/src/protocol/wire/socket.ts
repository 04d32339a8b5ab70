import { splitText } from "../values/bytes.ts";
import { limits, overLimit } from "../values/limits.ts";
import { backgroundTimers, type Timers } from "./timers.ts";

/** The sending half of a WebSocket. Neither method throws, whatever state the socket is in. */
export interface Socket {
  send(text: string): void;
  close(): void;
}

/** The receiving half of a WebSocket. Calls after `closed` are ignored. */
export interface SocketListener {
  message(text: string): void;
  closed(reason: string): void;
}

/** A frame may hold an input and a context, and JSON may double each by escaping it. Base64 adds less than that. */
const MAX_LINE_LENGTH = 5 * limits.valueBytes;

/** Small enough for any WebSocket, even at three bytes a character. */
const PIECE_LENGTH = 256 * 1024;

/** Encodes frames as lines of JSON, cut into WebSocket messages. A message may hold many lines, or part of one. */
export function toPieces(frames: readonly unknown[]): string[] {
  return linesToPieces(frames.map((frame) => JSON.stringify(frame)));
}

/** `toPieces` for frames that are JSON already. */
export function linesToPieces(lines: readonly string[]): string[] {
  const pieces: string[] = [];
  let text = "";
  for (const line of lines) {
    text += `${line}\n`;
    // Cut as it grows, since all the frames together may be longer than a string can be.
    if (text.length <= PIECE_LENGTH) continue;
    pieces.push(...splitText(text, PIECE_LENGTH));
    text = "";
  }
  return text === "" && pieces.length > 0 ? pieces : [...pieces, text];
}

/** Reassembles frames from one connection's messages. If `read` throws, close the connection. */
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

const BEAT_MS = 5_000;
/** Silence is counted in beats, not by a clock, so that a pause of this process is not blamed on the peer. */
const MISSED_BEATS = 3;

export const SILENCE_MS = BEAT_MS * MISSED_BEATS;

/** Both ends of a connection send an empty line now and then, and give up on a peer that sends nothing. */
export class Heartbeat {
  #missed = 0;
  #cancel: () => void;

  constructor(beat: () => void, silent: () => void, timers: Timers = backgroundTimers) {
    const tick = (): void => {
      if (this.#missed++ >= MISSED_BEATS) {
        silent();
      } else {
        this.#cancel = timers.after(BEAT_MS, tick);
        beat();
      }
    };
    this.#cancel = timers.after(BEAT_MS, tick);
  }

  heard(): void {
    this.#missed = 0;
  }

  stop(): void {
    this.#cancel();
  }
}
