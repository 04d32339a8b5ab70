import type { ViewMessage } from "@stepwell/sdk/api";
import { API_URL } from "../api/client.ts";

/** The server sends something every few seconds. */
const SILENCE_MS = 30_000;

/** The changes after a position, until the socket closes or falls silent, or `signal` aborts. */
export async function* pushedMessages(after: number, signal: AbortSignal): AsyncGenerator<ViewMessage> {
  signal.throwIfAborted();
  const socket = new WebSocket(`${API_URL.replace(/^http/, "ws")}/api/views/socket?after=${after}`);
  const inbox: ViewMessage[] = [];
  let closed = false;
  let wake = (): void => {};
  function close(): void {
    closed = true;
    wake();
  }
  socket.addEventListener("message", ({ data }) => {
    inbox.push(JSON.parse(data));
    wake();
  });
  socket.addEventListener("close", close);
  signal.addEventListener("abort", close);
  window.addEventListener("offline", close);
  try {
    while (!signal.aborted) {
      const message = inbox.shift();
      if (message) {
        yield message;
        if (!closed) socket.send("next");
      } else if (closed) return;
      else {
        const timer = setTimeout(close, SILENCE_MS);
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
        clearTimeout(timer);
      }
    }
  } finally {
    signal.removeEventListener("abort", close);
    window.removeEventListener("offline", close);
    socket.close();
  }
}
