import type { Client, EventStreamOptions, ServerEvent } from "../client/index.ts";
import type { RequestGuard } from "./request-guard.ts";

const HEARTBEAT_MS = 15_000;

export interface FeedEvent {
  id?: string;
  data: unknown;
  /** How long an `EventSource` is to wait before it reconnects. */
  retryMs?: number;
}

/** A response of server-sent events. Its `events` must end when the request guard's signal aborts. */
export interface Feed {
  events: AsyncIterable<FeedEvent>;
  /** The id to resume from if the feed is cut before its first event. */
  position?: string;
  /** There is nothing to send, and the caller is not to reconnect. */
  isOver?: boolean;
  /** Throws if the caller, authenticated afresh, could no longer open this feed. */
  recheck(guard: RequestGuard): Promise<unknown>;
}

export interface Upstream<T> {
  position: string | undefined;
  /** The platform has nothing left to send. */
  isOver: boolean;
  events: AsyncIterable<ServerEvent<T>>;
}

/** Opens a feed of the platform. Resolves once it is connected, so that no event after our own response is missed. */
export async function openUpstream<T>(client: Client, path: string, options: EventStreamOptions): Promise<Upstream<T>> {
  let onOpen: (headers: Headers) => void = () => {};
  const source = client.events<T>(path, { ...options, onOpen: (headers) => onOpen(headers) });
  const first = source.next();
  const headers = await new Promise<Headers>((resolve, reject) => {
    onOpen = resolve;
    first.catch(reject);
  });
  async function* events(): AsyncGenerator<ServerEvent<T>> {
    const { done, value } = await first;
    if (done) return;
    yield value;
    yield* source;
  }
  const isOver = headers.has("stepwell-ended") && (await first).done === true;
  return { position: headers.get("stepwell-position") ?? undefined, isOver, events: events() };
}

interface FeedResponseOptions {
  /** Aborting it ends the response, and the response aborts it when it ends. */
  controller: AbortController;
  recheck: { everyMs: number; run(): Promise<unknown> } | undefined;
  onError(error: unknown): void;
}

/** Streams `feed` with backpressure. On any error the stream closes, and the caller learns why when it reconnects. */
export function feedResponse(feed: Feed, { controller, recheck, onError }: FeedResponseOptions): Response {
  const encoder = new TextEncoder();
  const events = feed.events[Symbol.asyncIterator]();
  const { signal } = controller;
  const fail = (error: unknown): void => {
    if (!signal.aborted) onError(error);
    controller.abort();
  };
  let isCancelled = false;
  const body = new ReadableStream<Uint8Array>({
    start(stream) {
      // Some servers hold the headers back until the first byte.
      const beat = (): void => stream.enqueue(encoder.encode(":\n\n"));
      beat();
      if (signal.aborted) return stream.close();
      const timers = [setInterval(beat, HEARTBEAT_MS)];
      if (recheck) timers.push(setInterval(() => recheck.run().catch(fail), recheck.everyMs));
      signal.addEventListener("abort", () => {
        for (const timer of timers) clearInterval(timer);
        if (!isCancelled) stream.close();
        events.return?.().catch(() => {});
      });
    },
    async pull(stream) {
      try {
        const { done, value } = await events.next();
        if (done) controller.abort();
        else if (!signal.aborted) stream.enqueue(encoder.encode(eventText(value)));
      } catch (error) {
        fail(error);
      }
    },
    cancel() {
      isCancelled = true;
      controller.abort();
    },
  });
  const headers = new Headers({
    "content-type": "text/event-stream",
    "cache-control": "no-cache",
    "x-accel-buffering": "no",
  });
  if (feed.position) headers.set("stepwell-position", feed.position);
  if (feed.isOver) headers.set("stepwell-ended", "1");
  return new Response(body, { headers });
}

function eventText({ id, data, retryMs }: FeedEvent): string {
  return `${retryMs ? `retry: ${retryMs}\n` : ""}${id ? `id: ${id}\n` : ""}data: ${JSON.stringify(data)}\n\n`;
}
