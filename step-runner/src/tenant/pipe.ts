import { Socket } from "node:net";
import { FrameReader, toParts } from "@stepwell/sdk/wire";
import { canWait } from "../executor/report-gate.ts";
import type { SupervisorFrame, TenantFrame } from "../pipe-frames.ts";
import { START_FILE_FD, writeStarts } from "../start-file.ts";

/** Past this much, a turn's frames leave early, so that a loop that logs builds no endless string. */
const FLUSH_LENGTH = 1024 * 1024;

/** The tenant process's end of the pipes to the supervisor. What one turn of the event loop sends is one write. */
export class Pipe {
  readonly #output = new Socket({ fd: 4, readable: false });
  readonly #nextTurn: (fn: () => void) => void;
  #unsent = "";
  #unsentCount = 0;
  #sentCount = 0;
  /** The unsent frames only announce steps. They hold no value or secret, and lose nothing by waiting a turn. */
  #isOnlyStarts = true;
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
    for (const text of toParts(frame)) this.#unsent += text;
    this.#unsentCount++;
    this.#isOnlyStarts &&= frame.type === "report" && canWait(frame.report);
    if (this.#unsent.length > FLUSH_LENGTH) this.flush();
    else this.#schedule();
  }

  /** Calls `fn` once what has been sent so far has left the process, on the pipe or in the start file. */
  afterSent(fn: () => void): void {
    this.#afterSent.push(fn);
    this.#schedule();
  }

  flush(): void {
    const callbacks = this.#afterSent;
    if (this.#unsent === "" && callbacks.length === 0) return;
    const text = this.#unsent;
    this.#unsent = "";
    this.#sentCount += this.#unsentCount;
    this.#unsentCount = 0;
    this.#isOnlyStarts = true;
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
      if (!this.#storeStarts()) return this.flush();
      for (const fn of this.#afterSent.splice(0)) fn();
      this.#schedule();
    });
  }

  #storeStarts(): boolean {
    // Frames that are still in this process's own buffer would leave a gap before the file's.
    if (this.#afterSent.length === 0 || !this.#isOnlyStarts || this.#output.writableLength > 0) return false;
    return writeStarts(START_FILE_FD, this.#sentCount, this.#unsent);
  }
}
