import { closeSync } from "node:fs";
import type { Readable } from "node:stream";
import { FrameReader } from "@stepwell/sdk/wire";
import { readStarts } from "../../start-file.ts";
import { WATCH_MS } from "./watchdog.ts";

/** How soon after a process was sent something its start file is read. Later reads are ever further apart. */
const FIRST_READ_MS = 10;

export interface FrameListener {
  /** The frame is not yet validated. */
  frame(frame: unknown): void;
  /** The process wrote something that is not a frame, and is read no more. */
  garbled(): void;
}

/** Gives a tenant process's frames in order and once each: from its pipe, or first from its start file if it is blocked. */
export class FrameSource {
  readonly #pipe: Readable | undefined;
  readonly #listener: FrameListener;
  #startFile: number | undefined;
  /** How many frames the pipe has brought, and how many the listener has had. */
  #piped = 0;
  #given = 0;
  #timer: { handle: NodeJS.Timeout; ms: number } | undefined;
  /** The process has been sent something since the start file was last read, and whether it has yet to answer. */
  #wasSent = false;
  #isSilent = false;

  /** Takes over `startFile`. */
  constructor(pipe: Readable | undefined, startFile: number, listener: FrameListener) {
    this.#pipe = pipe;
    this.#startFile = startFile;
    this.#listener = listener;
    const reader = new FrameReader();
    pipe?.setEncoding("utf8").on("error", () => {});
    pipe?.on("data", (text: string) => {
      this.#isSilent = false;
      for (const frame of this.#parse(reader, text)) this.#give(frame, this.#piped++);
    });
  }

  /** The process was sent something, and so may begin a step. The supervisor's pings count too. */
  expectStarts(): void {
    this.#wasSent = true;
    this.#isSilent = true;
    if (this.#timer?.ms !== FIRST_READ_MS) this.#readAfter(FIRST_READ_MS);
  }

  /** To be called once the process has ended and its pipe has been read to the end. */
  close(): void {
    clearTimeout(this.#timer?.handle);
    this.#readStartFile();
    if (this.#startFile !== undefined) closeSync(this.#startFile);
    this.#startFile = undefined;
  }

  #readAfter(ms: number): void {
    clearTimeout(this.#timer?.handle);
    if (this.#startFile === undefined) return;
    const handle = setTimeout(() => {
      const wasSent = this.#wasSent && ms === FIRST_READ_MS;
      this.#timer = undefined;
      this.#wasSent = false;
      if (wasSent) this.#readAfter(FIRST_READ_MS);
      else if (this.#isSilent) this.#readAfter(Math.min(2 * ms, WATCH_MS));
      this.#readStartFile();
    }, ms);
    this.#timer = { handle: handle.unref(), ms };
  }

  #readStartFile(): void {
    if (this.#startFile === undefined) return;
    const frames = this.#parse(new FrameReader(), readStarts(this.#startFile, this.#piped));
    for (const [index, frame] of frames.entries()) this.#give(frame, this.#piped + index);
  }

  #give(frame: unknown, number: number): void {
    if (number < this.#given) return;
    this.#given++;
    this.#listener.frame(frame);
  }

  #parse(reader: FrameReader, text: string): unknown[] {
    try {
      return reader.read(text);
    } catch {
      this.#pipe?.destroy();
      this.#listener.garbled();
      return [];
    }
  }
}
