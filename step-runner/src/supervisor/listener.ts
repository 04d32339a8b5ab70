import { once } from "node:events";
import { lstatSync, rmSync } from "node:fs";
import { createServer, type IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { getRequestListener } from "@hono/node-server";
import { errorStatus, messageOf, Refusal } from "@stepwell/sdk/wire";
import { WebSocketServer } from "ws";
import type { RunnerService } from "../service/index.ts";
import type { RunnerConfig } from "./config.ts";
import type { Log } from "./log.ts";

/** Well over the pieces that frames are cut into. */
const MAX_MESSAGE_BYTES = 4 * 1024 * 1024;

export interface Listener {
  url: string;
  close(): void;
}

/** Puts a runner on its port or Unix socket. */
export async function listen(service: RunnerService, config: RunnerConfig, log: Log): Promise<Listener> {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  const server = createServer(
    // Longer than a client keeps a connection, so that it never sends on one that is being closed.
    { keepAliveTimeout: 65_000, noDelay: true },
    getRequestListener((request) => service.fetch(request), {
      overrideGlobalObjects: false,
      errorHandler(error) {
        log("warn", "a request failed", { error: messageOf(error) });
        return Response.json({ error: "invalid_request", message: "The request could not be read." }, { status: 400 });
      },
    }),
  );

  server.on("upgrade", (request: IncomingMessage, stream: Duplex, head: Buffer) => {
    stream.on("error", () => stream.destroy());
    try {
      const serve = service.upgrade(request.url ?? "", (name) => request.headers[name]?.toString());
      sockets.handleUpgrade(request, stream, head, (socket) => {
        const listener = serve({
          send: (text) => socket.send(text),
          sendPaced: (text, sent) => socket.send(text, (error) => error || sent()),
          close: () => socket.close(),
        });
        socket.on("message", (data) => listener.message(data.toString()));
        socket.on("error", (error) => listener.closed(error.message));
        socket.on("close", () => listener.closed("The connection was closed."));
      });
    } catch (error) {
      const status = error instanceof Refusal ? errorStatus[error.code] : 400;
      stream.end(`HTTP/1.1 ${status} Refused\r\nconnection: close\r\ncontent-length: 0\r\n\r\n`, () =>
        stream.destroy(),
      );
    }
  });

  const { STEPWELL_RUNNER_SOCKET: path, PORT: port, HOST: host } = config;
  if (path && lstatSync(path, { throwIfNoEntry: false })?.isSocket()) rmSync(path);
  await once(server.listen(path ? { path } : { port, host }), "listening").catch((error: NodeJS.ErrnoException) => {
    const fix = path ? "Set STEPWELL_RUNNER_SOCKET to another path." : "Set PORT or HOST to another.";
    throw new Error(`The runner cannot listen on ${path ?? `port ${port}`} (${error.code}). ${fix}`);
  });
  const address = server.address();
  const shownHost = host === undefined ? "localhost" : host.includes(":") ? `[${host}]` : host;
  return {
    url: typeof address === "object" ? `http://${shownHost}:${address?.port}` : `unix:${address}`,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}
