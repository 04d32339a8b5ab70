import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import { connect } from "node:net";
import { Readable } from "node:stream";
import { WebSocket } from "ws";
import { describeStatus, type Transport } from "../transport.ts";

/** Well over the size of the pieces that frames are cut into. */
const MAX_MESSAGE_BYTES = 4 * 1024 * 1024;

/** Reaches a runner from Node, at an HTTP address or on a Unix socket. */
export function nodeTransport(target: string | { socketPath: string }): Transport {
  const base = typeof target === "string" ? target.replace(/\/+$/, "") : "http://runner";
  const socketPath = typeof target === "string" ? undefined : target.socketPath;
  const send = base.startsWith("https:") ? httpsRequest : httpRequest;
  return {
    fetch: ({ path, headers, signal }) =>
      new Promise((resolve, reject) => {
        send(base + path, { headers, socketPath, signal })
          .on("response", (response) => resolve(toResponse(response)))
          .on("error", (error) => reject(new Error(failed(error))))
          .end();
      }),

    nextTurn: setImmediate,

    connect(path, headers, listener) {
      const socket = new WebSocket(base + path, {
        headers,
        perMessageDeflate: false,
        maxPayload: MAX_MESSAGE_BYTES,
        // Masking guards proxies, and a Unix socket passes none. With a mask of zeros both ends skip the work.
        ...(socketPath && { createConnection: () => connect(socketPath), generateMask: (mask) => void mask.fill(0) }),
      });
      socket.on("message", (data) => listener.message(data.toString()));
      socket.on("unexpected-response", (_, response) => listener.closed(describeStatus(response.statusCode ?? 0)));
      socket.on("error", (error) => listener.closed(failed(error)));
      socket.on("close", () => listener.closed("The connection was closed."));
      return {
        send: (text) => socket.send(text),
        sendPaced: (text, sent) => socket.send(text, (error) => error || sent()),
        close: () => socket.close(),
      };
    },
  };
}

function toResponse(message: IncomingMessage): Response {
  const signature = message.headers["stepwell-signature"];
  const status = message.statusCode ?? 0;
  // `Response` throws on a status that it does not know, or that has no body.
  return new Response(Readable.toWeb(message) as ReadableStream<Uint8Array>, {
    status: status === 200 || (status >= 400 && status <= 599) ? status : 502,
    headers: typeof signature === "string" ? { "stepwell-signature": signature } : {},
  });
}

/** Describes the error by its code alone, because Node's message names the address. */
function failed({ code }: NodeJS.ErrnoException): string {
  return code ? `The connection failed (${code}).` : "The connection failed.";
}
