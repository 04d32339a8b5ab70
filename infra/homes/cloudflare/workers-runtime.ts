// Adapts the Workers runtime to our interfaces. The Cloudflare home and the single-Worker home both use it.

import type { DurableObjectNamespace, WebSocketPair as Pair } from "@cloudflare/workers-types";
import type { Services } from "@stepwell/orchestrator";
import { Refusal } from "@stepwell/sdk/wire";
import { refuse } from "@stepwell/step-runner/service";

/** Workers Logs indexes the fields of a line that is JSON. */
export const log: Services["log"] = (level, message, fields) =>
  console[level](JSON.stringify({ level, message, ...fields }));

/** A Durable Object stub, typed with the standard `Request` and `Response`. */
export interface Stub {
  fetch(request: Request | string, init?: RequestInit): Promise<Response>;
}

/** Never keep the result: a stub belongs to the request that made it, and may stay broken once it has thrown. */
export function getStub<Methods = object>(namespace: DurableObjectNamespace, name: string): Stub & Methods {
  return namespace.get(namespace.idFromName(name)) as unknown as Stub & Methods;
}

/** A missing secret or a Durable Object that is being restarted gives the API's own 503, not Cloudflare's error page. */
export async function respondOrUnavailable(answer: () => Response | Promise<Response>): Promise<Response> {
  try {
    return await answer();
  } catch (error) {
    if (error instanceof Refusal) return refuse(error);
    log("error", "A request could not be served", { reason: String(error) });
    return refuse(new Refusal("unavailable", "The Worker cannot answer just now. Its log has the cause."));
  }
}

declare const WebSocketPair: typeof Pair;

type OnOpen = (socket: { send(text: string): void; close(code?: number): void }) => {
  message(text: string): void;
  closed(reason: string): void;
};

/** The 101 response that accepts a WebSocket. The socket that `opened` is given never throws. */
export function upgradeToWebSocket(opened: OnOpen): Response {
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
    // The socket's `close` or `error` event tells the listener.
  }
}
