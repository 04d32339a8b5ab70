import {
  type Broadcast,
  type CallerMessage,
  errorResponse,
  holdLivenessLock,
  type LeaderMessage,
  whenLockReleased,
} from "../messages.ts";
import type { Serve } from "./platform.ts";

interface Caller {
  channel: BroadcastChannel;
  open: Map<number, AbortController>;
}

/** Answers every tab's requests for as long as this worker lives. */
export async function lead(broadcasts: BroadcastChannel, version: string, serve: Serve): Promise<void> {
  const { id: epoch } = await holdLivenessLock();
  const callers = new Map<string, Caller>();

  function callerOf(id: string): Caller {
    const known = callers.get(id);
    if (known) return known;
    const caller: Caller = { channel: new BroadcastChannel(id), open: new Map() };
    callers.set(id, caller);
    void whenLockReleased(id).then(() => {
      callers.delete(id);
      for (const controller of caller.open.values()) controller.abort();
      caller.channel.close();
    });
    return caller;
  }

  new BroadcastChannel(epoch).onmessage = ({ data: message }: MessageEvent<CallerMessage>): void => {
    const { channel, open } = callerOf(message.caller);
    const { id } = message;
    if (message.type === "abort") {
      open.get(id)?.abort();
      return;
    }
    const controller = new AbortController();
    const { signal } = controller;
    open.set(id, controller);
    const { path, method, headers, body } = message;
    void serve(path, { method, headers, body, signal })
      .catch((error: unknown) => errorResponse(503, "unavailable", String(error)))
      .then((response) => relay(id, response, signal, (reply) => signal.aborted || channel.postMessage(reply)))
      .finally(() => open.delete(id));
  };
  const announce = (): void => broadcasts.postMessage({ type: "leader", epoch, version } satisfies Broadcast);
  broadcasts.addEventListener("message", ({ data }: MessageEvent<Broadcast>) => data.type === "who" && announce());
  announce();
}

async function relay(
  id: number,
  response: Response,
  signal: AbortSignal,
  send: (reply: LeaderMessage) => unknown,
): Promise<void> {
  const { status, headers } = response;
  const head = { type: "response", id, status, headers: [...headers] } satisfies LeaderMessage;
  if (!response.body || !headers.get("content-type")?.startsWith("text/event-stream")) {
    send({ ...head, body: response.body && (await response.arrayBuffer()) });
    return;
  }
  send(head);
  const sink = new WritableStream<Uint8Array>({ write: (bytes) => void send({ type: "chunk", id, bytes }) });
  // However a feed ends, its reader resumes it.
  await response.body.pipeTo(sink, { signal }).catch(() => {});
  send({ type: "end", id });
}
