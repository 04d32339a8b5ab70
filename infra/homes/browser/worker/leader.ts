import { type Answer, announcePresence, departureOf, type Notice, type Question, refusal } from "../messages.ts";
import type { Serve } from "./platform.ts";

interface Caller {
  channel: BroadcastChannel;
  open: Map<number, AbortController>;
}

/** Answers every tab's requests for as long as this worker lives. */
export async function lead(notices: BroadcastChannel, version: string, serve: Serve): Promise<void> {
  const { id: epoch } = await announcePresence();
  const callers = new Map<string, Caller>();

  function callerOf(id: string): Caller {
    const known = callers.get(id);
    if (known) return known;
    const caller: Caller = { channel: new BroadcastChannel(id), open: new Map() };
    callers.set(id, caller);
    void departureOf(id).then(() => {
      callers.delete(id);
      for (const controller of caller.open.values()) controller.abort();
      caller.channel.close();
    });
    return caller;
  }

  new BroadcastChannel(epoch).onmessage = ({ data: question }: MessageEvent<Question>): void => {
    const { channel, open } = callerOf(question.caller);
    const { id } = question;
    if (question.type === "abort") {
      open.get(id)?.abort();
      return;
    }
    const controller = new AbortController();
    const { signal } = controller;
    open.set(id, controller);
    const { path, method, headers, body } = question;
    void serve(path, { method, headers, body, signal })
      .catch((error: unknown) => refusal(503, "unavailable", String(error)))
      .then((response) => relay(id, response, signal, (answer) => signal.aborted || channel.postMessage(answer)))
      .finally(() => open.delete(id));
  };
  const announce = (): void => notices.postMessage({ type: "leader", epoch, version } satisfies Notice);
  notices.addEventListener("message", ({ data }: MessageEvent<Notice>) => data.type === "who" && announce());
  announce();
}

async function relay(
  id: number,
  response: Response,
  signal: AbortSignal,
  send: (answer: Answer) => unknown,
): Promise<void> {
  const head = { type: "response", id, status: response.status, headers: [...response.headers] } satisfies Answer;
  if (!response.body || !response.headers.get("content-type")?.startsWith("text/event-stream")) {
    send({ ...head, body: response.body && (await response.arrayBuffer()) });
    return;
  }
  send(head);
  const sink = new WritableStream<Uint8Array>({ write: (bytes) => void send({ type: "chunk", id, bytes }) });
  // However a feed ends, its reader resumes it.
  await response.body.pipeTo(sink, { signal }).catch(() => {});
  send({ type: "end", id });
}
