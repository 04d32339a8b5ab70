import { type Backoff, backoffMs, type RunStatus } from "@stepwell/sdk/wire";
import type { RunHandle } from "./run-handle.ts";
import { runView } from "./views/run.ts";

/** A change of status is sent at once. Progress and step counts wait this long, so that a step never costs an update. */
const MINOR_CHANGE_MS = 500;
const RETRY_BACKOFF: Backoff = { initialMs: 100, maxDelayMs: 5_000 };

/** Sends the run to the index whenever `head.revision` is ahead of `head.indexed`. */
export class Indexer {
  readonly #run: RunHandle;
  #sent: { revision: number; status: RunStatus | "deleted" | undefined } = { revision: 0, status: undefined };
  #cancelTimer: (() => void) | undefined;
  #failures = 0;
  #inFlight = 0;

  constructor(run: RunHandle) {
    this.#run = run;
  }

  sync(): void {
    const { head } = this.#run.state;
    if (head.revision <= Math.max(head.indexed, this.#sent.revision)) return;
    const status = head.deleted ? "deleted" : head.status;
    const isUrgent = status !== this.#sent.status || status !== "running";
    if (isUrgent && this.#failures === 0 && this.#inFlight < 8) this.#send();
    else this.#sendAfter(MINOR_CHANGE_MS);
  }

  dispose(): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
  }

  #sendAfter(ms: number): void {
    this.#cancelTimer ??= this.#run.context.clock.after(ms, () => this.#send());
  }

  #send(): void {
    const { context, state } = this.#run;
    const { revision, deleted, status, counts, computeMs, valueBytes, logBytes, seq } = state.head;
    this.dispose();
    this.#sent = { revision, status: deleted ? "deleted" : status };
    const usage = { steps: counts.started, computeMs, storedBytes: valueBytes + logBytes + 100 * seq };
    const damaged = state.head.isStandIn;
    const update = { scope: state.origin.scope, revision, run: runView(state, "listed"), deleted, damaged, usage };
    const release = context.hold();
    this.#inFlight++;
    context.whenDurable(async () => {
      try {
        await context.services.index(update);
        this.#failures = 0;
        // Only the answer to the latest update is worth a write.
        if (revision === this.#sent.revision) this.#run.tryApply({ type: "indexed", revision });
      } catch {
        this.#sendAfter(backoffMs(RETRY_BACKOFF, ++this.#failures));
      } finally {
        this.#inFlight--;
        release();
      }
    });
  }
}
