import type { WebSocketPair as Pair } from "@cloudflare/workers-types";

declare const WebSocketPair: typeof Pair;

type Opened = (socket: { send(text: string): void; close(code?: number): void }) => {
  message(text: string): void;
  closed(reason: string): void;
};

/** The answer that upgrades a request in a Worker. The socket that `opened` is given never throws. */
export function upgrade(opened: Opened): Response {
  const { 0: client, 1: server } = new WebSocketPair();
  server.accept();
  const close = (code = 1000): void => unlessClosed(() => server.close(code));
  const listener = opened({ send: (text) => unlessClosed(() => server.send(text)), close });
  server.addEventListener("message", ({ data }) => listener.message(String(data)));
  for (const type of ["close", "error"] as const) {
    server.addEventListener(type, () => {
      listener.closed("The connection was closed.");
      close();
    });
  }
  const init = { status: 101, webSocket: client };
  return new Response(null, init);
}

function unlessClosed(use: () => void): void {
  try {
    use();
  } catch {
    // Its `close` or `error` event tells the listener.
  }
}
