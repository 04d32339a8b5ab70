import { createParser, type EventSourceMessage } from "eventsource-parser";
import { pause } from "./abort.ts";
import { StepwellError } from "./errors.ts";
import { isTransient, retryDelayMs } from "./retry.ts";
import { type CallOptions, parseResponse, type Query, type Transport, unexpectedResponse } from "./transport.ts";

/** The server sends a comment every 15 s, so a connection that is silent for this long is dead. */
const SILENCE_MS = 45_000;

export interface EventStreamOptions extends CallOptions {
  /** A function is called before each connection. */
  query?: Query | (() => Query);
  lastEventId?: string;
  /** Called each time a connection opens, before its first frame. */
  onOpen?: (headers: Headers) => void;
  /** Called each time a connection is lost or cannot be opened. */
  onRetry?: (error: StepwellError) => void;
}

export interface ServerEvent<T> {
  /** What to pass as `lastEventId` to go on after this event. */
  id: string | undefined;
  data: T;
}

/**
 * Reads server-sent JSON events, and reconnects from the last event without limit. It ends when the reader stops or the
 * server has no more events. It throws only an error that no retry can help, or the signal's reason.
 */
export async function* readEvents<T>(
  transport: Transport,
  path: string,
  options: EventStreamOptions = {},
): AsyncGenerator<ServerEvent<T>, void> {
  let lastId = options.lastEventId;
  for (let failures = 1; ; failures++) {
    const connection = transport.connect(options.signal);
    let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
    let fault: StepwellError;
    try {
      const response = await transport.send(connection, "GET", path, {
        query: typeof options.query === "function" ? options.query() : options.query,
        headers: { accept: "text/event-stream", ...(lastId && { "last-event-id": lastId }) },
      });
      const body = response.body?.getReader();
      reader = body;
      if (!body || !response.headers.get("content-type")?.startsWith("text/event-stream")) {
        throw unexpectedResponse(response, "an event stream");
      }
      // A list's feed says where it begins, so that a disconnect before the first frame leaves no gap.
      lastId ??= response.headers.get("stepwell-position") ?? undefined;
      options.onOpen?.(response.headers);
      const resumedFrom = lastId;
      const openedAt = Date.now();
      const parse = eventParser();
      for (;;) {
        const { done, value } = await connection.wait(() => body.read(), SILENCE_MS);
        if (done) break;
        if (Date.now() - openedAt > 1_000) failures = 1;
        for (const { id, data } of parse(value)) {
          options.signal?.throwIfAborted();
          lastId = id ?? lastId;
          if (!data) continue;
          failures = 1;
          yield { id: lastId, data: parseResponse(data, response) as T };
        }
      }
      if (response.headers.has("stepwell-ended") && lastId === resumedFrom) return;
      fault = new StepwellError("network", "The server closed the event stream.");
    } catch (error) {
      if (!isTransient(error)) throw error;
      fault = error;
    } finally {
      reader?.cancel().catch(() => {});
      connection.close();
    }
    options.onRetry?.(fault);
    const policy = { ...transport.retry, maxAttempts: Number.POSITIVE_INFINITY };
    await pause(retryDelayMs(fault, failures, policy) ?? 0, options.signal);
  }
}

/** Returns a parser that takes a chunk of the body, and returns the events which that chunk completes. */
function eventParser(): (bytes: Uint8Array) => EventSourceMessage[] {
  const decoder = new TextDecoder();
  const events: EventSourceMessage[] = [];
  const parser = createParser({ onEvent: (event) => events.push(event) });
  return (bytes) => {
    parser.feed(decoder.decode(bytes, { stream: true }));
    return events.splice(0);
  };
}
