import { joinInPieces, PART_LENGTH, toLine, toParts } from "./frames.ts";
import type { Socket } from "./socket.ts";

/** A frame, as `FrameWriter.encode` gave it. The frames of one lane keep their order. */
export interface EncodedFrame {
  lane: string;
  texts: string[];
}

/** Sends frames on a socket. A large frame leaves a part at a time, and other lanes' small frames pass between. */
export class FrameWriter {
  /** The peer has said that it reads frames in parts. */
  sendsParts = false;
  readonly #socket: Socket;
  /** The large frames, and the frames behind them in their lanes. Those before `#next` have left. */
  #queue: EncodedFrame[] = [];
  #next = 0;
  readonly #queuedByLane = new Map<string, number>();
  #isSending = false;

  constructor(socket: Socket) {
    this.#socket = socket;
  }

  encode(frame: object): string[] {
    return this.sendsParts ? toParts(frame) : [toLine(frame)];
  }

  write(frames: readonly EncodedFrame[]): void {
    const passing: string[] = [];
    for (const frame of frames) {
      const queued = this.#queuedByLane.get(frame.lane) ?? 0;
      if (queued === 0 && frame.texts.length === 1) {
        passing.push(...frame.texts);
      } else {
        this.#queuedByLane.set(frame.lane, queued + 1);
        this.#queue.push(frame);
      }
    }
    for (const piece of joinInPieces(passing)) this.#socket.send(piece);
    this.#sendQueued();
  }

  /** Hands all that waits to the socket, before it is closed. */
  flush(): void {
    for (let text = this.#take(); text !== ""; text = this.#take()) this.#socket.send(text);
  }

  #sendQueued(): void {
    if (this.#isSending || this.#queuedByLane.size === 0) return;
    if (!this.#socket.sendPaced) {
      this.flush();
      return;
    }
    this.#isSending = true;
    this.#socket.sendPaced(this.#take(), () => {
      this.#isSending = false;
      this.#sendQueued();
    });
  }

  /** About a part's length of the queue. */
  #take(): string {
    let text = "";
    for (let frame = this.#queue[this.#next]; frame && text.length < PART_LENGTH; frame = this.#queue[this.#next]) {
      text += frame.texts.shift() ?? "";
      if (frame.texts.length > 0) continue;
      this.#next++;
      const queued = (this.#queuedByLane.get(frame.lane) ?? 1) - 1;
      if (queued > 0) this.#queuedByLane.set(frame.lane, queued);
      else this.#queuedByLane.delete(frame.lane);
    }
    if (this.#next * 2 >= this.#queue.length) {
      this.#queue = this.#queue.slice(this.#next);
      this.#next = 0;
    }
    return text;
  }
}
