import { Socket } from "node:net";
import { FrameReader } from "@stepwell/sdk/wire";
import type { Notice, Order } from "../channel.ts";

/** Past this much, a turn's frames leave early, so that a loop that logs builds no endless string. */
const FLUSH_LENGTH = 1024 * 1024;

/** The line to the supervisor. What one turn of the event loop sends is one write. */
export class Pipe {
  readonly #notices = new Socket({ fd: 4, readable: false });
  readonly #nextTurn: (fn: () => void) => void;
  #text = "";
  #waiting: Array<() => void> = [];
  #scheduled = false;

  constructor(obey: (order: Order) => void, nextTurn: (fn: () => void) => void) {
    this.#nextTurn = nextTurn;
    const reader = new FrameReader();
    const orders = new Socket({ fd: 3, writable: false }).setEncoding("utf8");
    orders.on("data", (text: string) => {
      // The supervisor is trusted, and is of the same release.
      for (const order of reader.read(text)) obey(order as Order);
    });
    // With the supervisor gone, nothing done here could be recorded.
    orders.on("end", () => process.exit(0));
    for (const socket of [orders, this.#notices]) socket.on("error", () => process.exit(1));
    process.on("exit", () => {
      this.#waiting = [];
      this.flush();
    });
  }

  send(notice: Notice): void {
    this.#text += `${JSON.stringify(notice)}\n`;
    if (this.#text.length > FLUSH_LENGTH) this.flush();
    else this.#schedule();
  }

  /** Calls `fn` once what has been sent so far has left the process. */
  afterSent(fn: () => void): void {
    this.#waiting.push(fn);
    this.#schedule();
  }

  flush(): void {
    const waiting = this.#waiting;
    if (this.#text === "" && waiting.length === 0) return;
    const text = this.#text;
    this.#text = "";
    this.#waiting = [];
    this.#notices.write(text, (error) => {
      if (!error) for (const fn of waiting) fn();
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
