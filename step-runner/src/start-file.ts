import { readSync, writeSync } from "node:fs";

// The supervisor must be able to learn of a step that blocks or kills its process, so the step's `start` leaves the
// process before its function runs. On the pipe that would wake the supervisor twice for each quick step. So the start is
// put in a file that both have open, which wakes nobody, and follows on the pipe together with the result.
//
// The file holds a number, the frames' lines, the number again and a NUL. The number counts the frames sent before.

export const START_FILE_FD = 5;
const START_FILE_BYTES = 16 * 1024;

/** Returns false if the lines were not stored, because they are too long or the disk is full. */
export function writeStarts(file: number, sentBefore: number, lines: string): boolean {
  if (lines.length * 3 > START_FILE_BYTES - 64) return false;
  const text = `${sentBefore}\n${lines}${sentBefore}\0`;
  try {
    return writeSync(file, text, 0) === Buffer.byteLength(text);
  } catch {
    return false;
  }
}

const buffer = Buffer.allocUnsafeSlow(START_FILE_BYTES);

/** The file's lines, if they follow exactly `sentBefore` frames. */
export function readStarts(file: number, sentBefore: number): string {
  const [opening, closing] = [`${sentBefore}\n`, `\n${sentBefore}`];
  const read = (length: number): string => buffer.toString("utf8", 0, readSync(file, buffer, 0, length, 0));
  if (read(opening.length) !== opening) return "";
  const [text = ""] = read(START_FILE_BYTES).split("\0", 1);
  // A read that overlaps a write may mix two versions. If the second read agrees, the first did not.
  const isWhole = text.startsWith(opening) && text.endsWith(closing) && read(START_FILE_BYTES).startsWith(`${text}\0`);
  return isWhole ? text.slice(opening.length, 1 - closing.length) : "";
}
