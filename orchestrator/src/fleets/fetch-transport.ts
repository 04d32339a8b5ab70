import { describeStatus, type Transport } from "./transport.ts";

/** The part of workerd's `WebSocket` that is used here. */
interface UpgradedSocket {
  accept(): void;
  send(text: string): void;
  close(code: number): void;
  addEventListener(type: "message", listener: (event: { data: unknown }) => void): void;
  addEventListener(type: "close" | "error", listener: () => void): void;
}

/** A Worker's own `fetch`, a service binding's or a container stub's. */
export type Fetcher = (url: string, init: RequestInit) => Promise<Response & { webSocket?: UpgradedSocket | null }>;

/** Reaches a runner from a Worker, where `fetch` also gives WebSockets. */
export function fetchTransport(fetcher: Fetcher, url = "http://runner"): Transport {
  const base = url.replace(/\/+$/, "");
  return {
    fetch: ({ path, ...init }) =>
      fetcher(base + path, { ...init, redirect: "manual" }).catch(() => {
        throw new Error("The connection failed.");
      }),

    connect(path, headers, listener) {
      let socket: UpgradedSocket | undefined;
      let wanted = true;
      const close = (): void => {
        wanted = false;
        // Closing twice throws, which is harmless.
        attempt(() => socket?.close(1000));
      };
      const open = async (): Promise<void> => {
        const response = await fetcher(base + path, {
          headers: { ...headers, upgrade: "websocket" },
          redirect: "manual",
        });
        if (!response.webSocket) {
          listener.closed(describeStatus(response.status));
          await response.body?.cancel();
          return;
        }
        socket = response.webSocket;
        socket.addEventListener("message", ({ data }) => listener.message(String(data)));
        socket.addEventListener("close", () => listener.closed("The connection was closed."));
        socket.addEventListener("error", () => listener.closed("The connection was cut."));
        socket.accept();
        if (!wanted) close();
      };
      open().catch(() => listener.closed("The connection failed."));
      // A socket that cannot send also fires `close` or `error`.
      return { send: (text) => attempt(() => socket?.send(text)), close };
    },
  };
}

function attempt(fn: () => void): void {
  try {
    fn();
  } catch {
    // Each caller says why the error does not matter.
  }
}
