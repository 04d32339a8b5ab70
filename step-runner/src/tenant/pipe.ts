import { Socket } from "node:net";
import { FrameReader } from "@stepwell/sdk/wire";
import type { SupervisorFrame, TenantFrame } from "../pipe-frames.ts";

/** Past this much, a turn's frames leave early, so that a loop that logs builds no endless string. */
const FLUSH_LENGTH = 1024 * 1024;

/** The tenant process's end of the pipes to the supervisor. What one turn of the event loop sends is one write. */
export class Pipe {
  readonly #output = new Socket({ fd: 4, readable: false });
  readonly #nextTurn: (fn: () => void) => void;
  #unsent = "";
  #afterSent: Array<() => void> = [];
  #scheduled = false;

  constructor(onFrame: (frame: SupervisorFrame) => void, nextTurn: (fn: () => void) => void) {
    this.#nextTurn = nextTurn;
    const reader = new FrameReader();
    const input = new Socket({ fd: 3, writable: false }).setEncoding("utf8");
    input.on("data", (text: string) => {
      // The supervisor is trusted, and is of the same release.
      for (const frame of reader.read(text)) onFrame(frame as SupervisorFrame);
    });
    // With the supervisor gone, nothing done here could be recorded.
    input.on("end", () => process.exit(0));
    for (const socket of [input, this.#output]) socket.on("error", () => process.exit(1));
    process.on("exit", () => {
      this.#afterSent = [];
      this.flush();
    });
  }

  send(frame: TenantFrame): void {
    this.#unsent += `${JSON.stringify(frame)}\n`;
    if (this.#unsent.length > FLUSH_LENGTH) this.flush();
    else this.#schedule();
  }

  /** Calls `fn` once what has been sent so far has left the process. */
  afterSent(fn: () => void): void {
    this.#afterSent.push(fn);
    this.#schedule();
  }

  flush(): void {
    const callbacks = this.#afterSent;
    if (this.#unsent === "" && callbacks.length === 0) return;
    const text = this.#unsent;
    this.#unsent = "";
    this.#afterSent = [];
    this.#output.write(text, (error) => {
      if (!error) for (const fn of callbacks) fn();
    });
  }

  #schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    this.#nextTurn(() => {
      this.#scheduled = false;
      this.flush();
    });
  }
}
