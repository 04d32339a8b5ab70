import { type IncomingMessage, type Server, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import type { AcceptSocket } from "@stepwell/control-plane";
import { WebSocketServer } from "ws";

/** A feed's reader sends only short acknowledgements. */
const MAX_MESSAGE_BYTES = 64 * 1024;

export interface WebSockets {
  accept: AcceptSocket;
  close(): void;
}

/** Passes each upgrade to `fetch` like any other request, and completes it if the route calls `accept`. */
export function serveWebSockets(server: Server, fetch: (request: Request) => Response | Promise<Response>): WebSockets {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  /** Each upgrade under way, and what its route wants done with the socket. */
  const upgrades = new WeakMap<Request, { opened?: Parameters<AcceptSocket>[1] }>();

  async function upgrade(incoming: IncomingMessage, connection: Duplex, head: Buffer): Promise<void> {
    const request = new Request(`http://${incoming.headers.host}${incoming.url}`, { headers: headersOf(incoming) });
    upgrades.set(request, {});
    const response = await fetch(request);
    const opened = upgrades.get(request)?.opened;
    if (!opened) return refuse(connection, response);
    sockets.handleUpgrade(incoming, connection, head, (socket) => {
      const listener = opened({ send: (text) => socket.send(text), close: (code) => socket.close(code) });
      socket.on("message", (data) => listener.message(data.toString()));
      socket.on("close", () => listener.closed());
      socket.on("error", () => socket.terminate());
    });
  }

  server.on("upgrade", (incoming: IncomingMessage, connection: Duplex, head: Buffer) => {
    if (incoming.method === "GET" && incoming.headers.upgrade?.toLowerCase() === "websocket") {
      connection.on("error", () => connection.destroy());
      upgrade(incoming, connection, head).catch(() => connection.destroy());
    } else {
      // Java's client offers `h2c` with every request. Node takes it for an upgrade, so it is read again without.
      const lines = headersOf(incoming).filter(([name]) => name !== "upgrade");
      const start = `${incoming.method} ${incoming.url} HTTP/${incoming.httpVersion}`;
      connection.unshift(Buffer.concat([Buffer.from(headOf(start, lines), "latin1"), head]));
      server.emit("connection", connection);
    }
  });

  return {
    accept(request, opened) {
      const pending = upgrades.get(request);
      if (pending) pending.opened = opened;
      return new Response(null, { status: pending ? 200 : 426 });
    },
    close() {
      for (const socket of sockets.clients) socket.terminate();
    },
  };
}

async function refuse(connection: Duplex, response: Response): Promise<void> {
  // An event stream would never end.
  const isJson = response.headers.get("content-type")?.includes("json");
  const body = isJson ? await response.text() : ((await response.body?.cancel()) ?? "");
  const headers = Object.entries({ connection: "close", "content-type": "application/json" });
  const head = headOf(`HTTP/1.1 ${response.status} ${STATUS_CODES[response.status]}`, headers);
  connection.end(head + body, () => connection.destroy());
}

function headersOf({ headersDistinct }: IncomingMessage): Array<[string, string]> {
  return Object.entries(headersDistinct).flatMap(([name, values = []]) =>
    values.map((value): [string, string] => [name, value]),
  );
}

function headOf(start: string, headers: Array<[string, string]>): string {
  return [start, ...headers.map(([name, value]) => `${name}: ${value}`), "", ""].join("\r\n");
}
