import { messageOf } from "../protocol/values/error-summary.ts";
import { onAbort } from "./abort.ts";
import { StepwellError } from "./errors.ts";

/** One attempt at a request. It ends when the caller aborts, when the server falls silent, or on `close()`. */
export class Connection {
  readonly #controller = new AbortController();
  readonly #caller: AbortSignal | undefined;
  readonly #server: string;
  /** Rejects the pending `wait`. A custom `fetch` may ignore its signal, especially while a body is read. */
  #interrupt: ((reason: unknown) => void) | undefined;
  /** Detaches from the caller's signal without aborting, once the response has been read to its end. */
  readonly release: () => void;
  readonly signal: AbortSignal = this.#controller.signal;

  constructor(server: string, caller: AbortSignal | undefined) {
    caller?.throwIfAborted();
    this.release = onAbort(caller, () => this.#abort(caller?.reason));
    this.#caller = caller;
    this.#server = server;
  }

  /** Waits for the network, for `timeoutMs` at most. Rejects with the caller's reason or a `network` error. */
  async wait<T>(io: () => Promise<T>, timeoutMs: number): Promise<T> {
    const timer = setTimeout(() => this.#abort(new Error(`no answer in ${timeoutMs} ms`)), timeoutMs);
    try {
      this.signal.throwIfAborted();
      return await new Promise<T>((resolve, reject) => {
        this.#interrupt = reject;
        io().then(resolve, reject);
      });
    } catch (cause) {
      this.#caller?.throwIfAborted();
      // Node's `fetch` says only "fetch failed", and keeps the reason in that error's own `cause`.
      const reason =
        (cause instanceof Error && cause.cause instanceof Error && cause.cause.message) || messageOf(cause);
      const message = `Cannot reach ${this.#server}: ${reason}. Check the URL, and that the server is running.`;
      throw new StepwellError("network", message, { cause });
    } finally {
      clearTimeout(timer);
    }
  }

  close(): void {
    this.release();
    this.#controller.abort();
  }

  #abort(reason: unknown): void {
    this.#interrupt?.(reason);
    this.#controller.abort(reason);
  }
}
