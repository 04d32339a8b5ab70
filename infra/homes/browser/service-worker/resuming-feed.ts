const PAUSE_MS = 100;

/**
 * An event stream that outlasts changes of leader. An `EventSource` cannot do that itself: it gives up for good at a
 * 503, and Chromium hides its `Last-Event-ID` from a service worker, so it would be sent every frame again.
 */
export async function resumingFeed(
  ask: (lastId: string | undefined, signal: AbortSignal) => Promise<Response>,
): Promise<Response> {
  const cancelled = new AbortController();
  const { signal } = cancelled;
  const first = await ask(undefined, signal);
  if (first.status !== 503 && !first.headers.get("content-type")?.startsWith("text/event-stream")) return first;

  async function copyFrames(into: ReadableStreamDefaultController<string>): Promise<void> {
    let lastId: string | undefined;
    for (let response = first; !signal.aborted; response = await ask(lastId, signal)) {
      if (!response.ok && response.status !== 503) return;
      let text = "";
      for await (const piece of (response.ok && response.body?.pipeThrough(new TextDecoderStream())) || []) {
        text += piece;
        const end = text.lastIndexOf("\n\n");
        if (end < 0) continue;
        const frames = text.slice(0, end + 2);
        text = text.slice(end + 2);
        into.enqueue(frames);
        lastId = [...frames.matchAll(/(?:^|\n)id: (.*)/g)].at(-1)?.[1] ?? lastId;
        // A very long `retry` follows a run's last frame.
        if (/(^|\n)retry: \d{7}/.test(frames)) return;
      }
      // A feed without ids cannot be resumed here, so its reader must reconnect.
      if (lastId === undefined) return;
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    }
  }

  const frames = new ReadableStream<string>({
    start(controller): void {
      const close = (): unknown => signal.aborted || controller.close();
      copyFrames(controller).then(close, close);
    },
    cancel: (): void => cancelled.abort(),
  });
  return new Response(frames.pipeThrough(new TextEncoderStream()), {
    headers: { "content-type": "text/event-stream" },
  });
}
