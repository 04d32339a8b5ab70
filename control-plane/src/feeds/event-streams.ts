import type { Lease } from "../access/lease.ts";

/** Gives pieces of SSE text until the stream is complete. It should stop soon after `signal` aborts. */
export type Source = (signal: AbortSignal) => AsyncGenerator<string, void>;

const HEARTBEAT_MS = 10_000;

/** A reader that takes nothing for this long is cut off. It loses nothing, as it can resume. */
const STALL_MS = 60_000;

const encoder = new TextEncoder();

/** Opens SSE answers, and can end them all. */
export class EventStreams {
  readonly #open = new Set<() => void>();
  readonly #onError: (error: unknown) => void;

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  /** The source is asked for more only when the reader has taken the last piece, so a slow reader holds up one. */
  respond(lease: Lease, source: Source, extraHeaders: Record<string, string> = {}): Response {
    const ended = new AbortController();
    const pieces = source(ended.signal);
    let output: ReadableStreamDefaultController<Uint8Array> | undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let fetching = false;
    /** Came while the reader was still busy with a heartbeat. */
    let early: IteratorResult<string, void> | undefined;
    let wanted = false;

    const release = (): boolean => {
      if (ended.signal.aborted) return false;
      ended.abort();
      clearTimeout(timer);
      lease.signal.removeEventListener("abort", end);
      lease.release();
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
          lease.signal.addEventListener("abort", end);
          // Proxies hold the headers back until the body begins.
          send(": open\n\n");
          if (lease.signal.aborted) end();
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
