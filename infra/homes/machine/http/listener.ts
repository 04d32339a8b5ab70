import { once } from "node:events";
import { createServer } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { getRequestListener } from "@hono/node-server";
import type { AcceptSocket } from "@stepwell/control-plane";
import { errorCode } from "../data/durable-file.ts";
import { serveWebSockets } from "./web-sockets.ts";

type Fetch = (request: Request) => Response | Promise<Response>;

export interface Listener {
  /** An address at which this machine reaches the server. */
  url: string;
  /** Starts answering requests. Those that came earlier have been held until now. */
  serve(fetch: Fetch): void;
  acceptSocket: AcceptSocket;
  close(): Promise<void>;
}

/** Longer than the minute for which proxies keep an idle connection, so that they close it first. */
const KEEP_ALIVE_MS = 75_000;
/** How long responses in flight get to finish when the server closes. */
const CLOSE_MS = 500;

export async function listen(host: string, port: number): Promise<Listener> {
  let open = (): void => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  let handle: Fetch = (request) => opened.then(() => handle(request));
  const server = createServer(
    { keepAliveTimeout: KEEP_ALIVE_MS },
    getRequestListener((request) => handle(request)),
  );
  const sockets = serveWebSockets(server, (request) => handle(request));
  await once(server.listen({ host, port, backlog: 4096 }), "listening").catch((cause: unknown) => {
    throw new Error(explain(errorCode(cause), host, port), { cause });
  });
  const bound = server.address() as AddressInfo;
  const address = { "0.0.0.0": "127.0.0.1", "::": "::1" }[bound.address] ?? bound.address;
  return {
    url: `http://${isIPv6(address) ? `[${address}]` : address}:${bound.port}`,
    serve(fetch) {
      handle = fetch;
      open();
    },
    acceptSocket: sockets.accept,
    async close() {
      sockets.close();
      const timer = setTimeout(() => server.closeAllConnections(), CLOSE_MS);
      await new Promise((closed) => server.close(closed));
      clearTimeout(timer);
    },
  };
}

function explain(code: unknown, host: string, port: number): string {
  if (code === "EADDRINUSE") return `Port ${port} on ${host} is in use. Stop what holds it, or pass another --port.`;
  if (code === "EACCES") return `This user may not listen on port ${port}. Pass a --port above 1023.`;
  return `The server cannot listen on ${host} (${code}). Pass an address of this machine as --host.`;
}
