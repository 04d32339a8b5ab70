import type { FeedEvent } from "../feed.ts";

const MAX_UNREAD = 10_000;

/** Events from several sources, for one reader. If the reader falls far behind it is cut off, and reconnects. */
export class EventQueue implements AsyncIterable<FeedEvent> {
  readonly #unread: unknown[] = [];
  #end: { error?: unknown } | undefined;
  #wake: (() => void) | undefined;

  push(data: unknown): void {
    if (this.#unread.length >= MAX_UNREAD) this.#end ??= {};
    if (!this.#end) this.#unread.push(data);
    this.#wake?.();
  }

  end(error?: unknown): void {
    this.#end ??= { error };
    this.#wake?.();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<FeedEvent> {
    while (this.#unread.length > 0 || !this.#end) {
      if (this.#unread.length > 0) yield { data: this.#unread.shift() };
      else {
        await new Promise<void>((resolve) => {
          this.#wake = resolve;
        });
      }
    }
    if (this.#end.error) throw this.#end.error;
  }
}
