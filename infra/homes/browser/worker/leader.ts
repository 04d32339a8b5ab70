import {
  type Broadcast,
  type CallerMessage,
  errorResponse,
  holdLivenessLock,
  type LeaderMessage,
  whenLockReleased,
} from "../messages.ts";
import type { Serve } from "./platform.ts";

interface OpenRequest {
  controller: AbortController;
  canPull: boolean;
  /** Sends the next chunk of a pulled response. */
  pull?(): void;
}

interface Caller {
  channel: BroadcastChannel;
  open: Map<number, OpenRequest>;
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
      for (const { controller } of caller.open.values()) controller.abort();
      caller.channel.close();
    });
    return caller;
  }

  new BroadcastChannel(epoch).onmessage = ({ data: message }: MessageEvent<CallerMessage>): void => {
    const { channel, open } = callerOf(message.caller);
    const { id } = message;
    if (message.type !== "request") {
      if (message.type === "abort") open.get(id)?.controller.abort();
      else open.get(id)?.pull?.();
      return;
    }
    const controller = new AbortController();
    const { signal } = controller;
    const request: OpenRequest = { controller, canPull: message.canPull ?? false };
    open.set(id, request);
    const { path, method, headers, body } = message;
    void serve(path, { method, headers, body, signal })
      .catch((error: unknown) => errorResponse(503, "unavailable", String(error)))
      .then((response) => relay(id, response, request, (reply) => signal.aborted || channel.postMessage(reply)))
      .finally(() => open.delete(id));
  };
  const announce = (): void => broadcasts.postMessage({ type: "leader", epoch, version } satisfies Broadcast);
  broadcasts.addEventListener("message", ({ data }: MessageEvent<Broadcast>) => data.type === "who" && announce());
  announce();
}

async function relay(
  id: number,
  response: Response,
  request: OpenRequest,
  send: (reply: LeaderMessage) => unknown,
): Promise<void> {
  const { status, headers } = response;
  const head = { type: "response", id, status, headers: [...headers] } satisfies LeaderMessage;
  const { signal } = request.controller;
  if (response.body && request.canPull && headers.get("content-type") === "application/json") {
    return relayJson(head, response.body.getReader(), request, send).catch(() => void send({ type: "broken", id }));
  }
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

/** Sends a body of one chunk with its head, and a longer one a chunk at a time as the caller pulls. */
async function relayJson(
  head: LeaderMessage & { type: "response" },
  reader: ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>>,
  request: OpenRequest,
  send: (reply: LeaderMessage) => unknown,
): Promise<void> {
  const { id } = head;
  const ready = [await reader.read(), await reader.read()].flatMap(({ value }) => value ?? []);
  if (ready.length < 2) return void send({ ...head, body: ready[0]?.slice().buffer ?? null });
  const { signal } = request.controller;
  if (signal.aborted) return reader.cancel();
  send({ ...head, pulled: true });
  await new Promise<void>((resolve, reject) => {
    const pull = async (): Promise<void> => {
      const bytes = ready.shift() ?? (await reader.read()).value;
      send(bytes ? { type: "chunk", id, bytes } : { type: "end", id });
      if (!bytes) resolve();
    };
    request.pull = () => void pull().catch(reject);
    reader.closed.catch(reject);
    signal.addEventListener("abort", () => reader.cancel().then(resolve, reject));
  });
}
