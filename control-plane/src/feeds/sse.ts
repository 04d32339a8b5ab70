import type { CredentialCheck } from "../access/credential-check.ts";

/** Yields pieces of SSE text until the stream is complete. It should stop soon after `signal` aborts. */
export type SseSource = (signal: AbortSignal) => AsyncGenerator<string, void>;

const HEARTBEAT_MS = 10_000;

/** A reader that takes nothing for this long is cut off. It loses nothing, as it can resume. */
const STALL_MS = 60_000;

const encoder = new TextEncoder();

/** Makes server-sent event responses, and tracks them so that a shutdown can end them all. */
export class SseStreams {
  readonly #open = new Set<() => void>();
  readonly #onError: (error: unknown) => void;

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  /** Pulls from the source only once the reader has taken the last piece, so at most one piece is buffered. */
  respond(check: CredentialCheck, source: SseSource, extraHeaders: Record<string, string> = {}): Response {
    const ended = new AbortController();
    const pieces = source(ended.signal);
    let output: ReadableStreamDefaultController<Uint8Array> | undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let fetching = false;
    /** A piece that arrived while the reader had yet to take a heartbeat. */
    let early: IteratorResult<string, void> | undefined;
    let wanted = false;

    const release = (): boolean => {
      if (ended.signal.aborted) return false;
      ended.abort();
      clearTimeout(timer);
      check.signal.removeEventListener("abort", end);
      check.release();
      this.#open.delete(end);
      return true;
    };
    const end = (): void => {
      if (release()) output?.close();
    };
    const send = (text: string): void => {
      wanted = false;
      clearTimeout(timer);
      timer = setTimeout(end, STALL_MS);
      output?.enqueue(encoder.encode(text));
    };
    const deliver = (next: IteratorResult<string, void>): void => {
      if (ended.signal.aborted) return;
      early = wanted ? undefined : next;
      if (early) return;
      fetching = false;
      if (next.done) end();
      else send(next.value);
    };
    const fail = (error: unknown): void => {
      if (!ended.signal.aborted) this.#onError(error);
      end();
    };

    const body = new ReadableStream<Uint8Array>(
      {
        start: (controller) => {
          output = controller;
          this.#open.add(end);
          check.signal.addEventListener("abort", end);
          // Proxies hold the headers back until the body begins.
          send(": open\n\n");
          if (check.signal.aborted) end();
        },
        pull: () => {
          wanted = true;
          clearTimeout(timer);
          timer = setTimeout(() => send(": heartbeat\n\n"), HEARTBEAT_MS);
          if (early) return deliver(early);
          if (fetching) return;
          fetching = true;
          pieces.next().then(deliver, fail);
        },
        cancel: () => void release(),
      },
      { highWaterMark: 0 },
    );
    const headers = {
      "content-type": "text/event-stream",
      "cache-control": "no-store, no-transform",
      "x-accel-buffering": "no",
      ...extraHeaders,
    };
    return new Response(body, { headers });
  }

  closeAll(): void {
    for (const end of this.#open) end();
  }
}
