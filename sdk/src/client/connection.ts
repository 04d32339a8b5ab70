import { StepwellError } from "./errors.ts";

/** One attempt at a request. It ends when the caller aborts, when the server falls silent, or on `close()`. */
export class Connection {
  readonly #controller = new AbortController();
  readonly #caller: AbortSignal | undefined;
  readonly #server: string;
  readonly #abort = (): void => this.#controller.abort(this.#caller?.reason);
  readonly signal: AbortSignal = this.#controller.signal;

  constructor(server: string, caller: AbortSignal | undefined) {
    caller?.throwIfAborted();
    caller?.addEventListener("abort", this.#abort);
    this.#caller = caller;
    this.#server = server;
  }

  /** Waits for the network, for `timeoutMs` at most. Rejects with the caller's reason or a `network` error. */
  async wait<T>(io: () => Promise<T>, timeoutMs: number): Promise<T> {
    const timer = setTimeout(() => this.#controller.abort(new Error(`no answer in ${timeoutMs} ms`)), timeoutMs);
    let onAbort = (): void => {};
    try {
      this.signal.throwIfAborted();
      // A custom `fetch` may not heed its signal, least of all in the middle of a body.
      return await new Promise<T>((resolve, reject) => {
        onAbort = () => reject(this.signal.reason);
        this.signal.addEventListener("abort", onAbort);
        io().then(resolve, reject);
      });
    } catch (cause) {
      this.#caller?.throwIfAborted();
      const message = `Cannot reach ${this.#server}: ${reasonOf(cause)}. Check the URL, and that the server is running.`;
      throw new StepwellError("network", message, { cause });
    } finally {
      clearTimeout(timer);
      this.signal.removeEventListener("abort", onAbort);
    }
  }

  /** For an answer that was read to its end. */
  release(): void {
    this.#caller?.removeEventListener("abort", this.#abort);
  }

  close(): void {
    this.release();
    this.#controller.abort();
  }
}

/** Node's `fetch` says only "fetch failed", and keeps the reason in `cause`. */
function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return (error.cause instanceof Error && error.cause.message) || error.message;
}
