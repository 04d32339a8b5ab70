import { addressIn, EVERY_OPERATION, nameOf } from "@stepwell/sdk/wire";
import type { PendingOperation } from "../replay/replay.ts";
import { Execution, type ReplayTask } from "./execution.ts";

/** How long a body that seems to wait for the journal is given to reach the step after all. */
const GRACE_MS = 1_000;
const REACH_STEP_TIMEOUT_MS = 60_000;

/** Replays up to one step and runs that alone, never a sibling. */
export class StepExecution extends Execution<Extract<ReplayTask, { type: "step" }>> {
  /** The keys of steps whose results came with the request. Each is reported, and answered with journal entries. */
  readonly #seededKeys = new Set(this.task.run.seeded);
  /** The journal is Voyant's, which is fed only in answer to reports. */
  readonly #reportsEveryOperation = this.#seededKeys.has(EVERY_OPERATION);
  readonly #beganAt = Date.now();
  #state: "replaying" | "running" = "replaying";
  #aborted = false;
  #giveUpTimer: ReturnType<typeof setTimeout> | undefined;

  override abort(): void {
    this.#aborted = true;
    super.abort();
  }

  override close(): void {
    clearTimeout(this.#giveUpTimer);
    super.close();
  }

  protected onOperationReady(pending: PendingOperation): void {
    if (this.#state === "running") return;
    const { key, spec } = pending.operation;
    if (this.#isTarget(pending)) {
      this.#state = "running";
      clearTimeout(this.#giveUpTimer);
      this.attempts.start(Object.assign(pending, { attempt: this.task.attempt, remote: false }), this.task.timeoutMs);
      if (this.#aborted) this.abort();
    } else if (
      !pending.startEntry &&
      (this.#reportsEveryOperation || ("attempt" in spec && this.#seededKeys.delete(key)))
    ) {
      this.report({ type: "start", key, spec: "attempt" in spec ? { ...spec, remote: true } : spec });
    }
  }

  protected onEndOfJournal(): void {
    if (this.#state === "running") return;
    clearTimeout(this.#giveUpTimer);
    const giveUp = (): void => {
      const awaitsAnswer =
        this.#reportsEveryOperation && [...this.replay.pending.values()].some(({ startEntry }) => !startEntry);
      if ((this.isWaitingForJournal() && !awaitsAnswer) || Date.now() - this.#beganAt > REACH_STEP_TIMEOUT_MS)
        this.#failNotReached();
      else this.replay.wake();
    };
    if (this.bodyOutcome && this.phase === "body") this.#failNotReached();
    else this.#giveUpTimer = setTimeout(giveUp, GRACE_MS);
  }

  protected onDiverged(address: string, message: string): void {
    this.failReplay("REPLAY_DIVERGED", message, address);
  }

  #isTarget({ operation: { key, spec } }: PendingOperation): boolean {
    if (key === this.task.key) return true;
    if (!this.#reportsEveryOperation || spec.kind !== "step" || this.#seededKeys.has(key)) return false;
    return nameOf(addressIn(key)) === addressIn(this.task.key);
  }

  #failNotReached(): void {
    const keys = [...this.replay.pending.keys()].slice(0, 3);
    const address = addressIn(this.task.key);
    const why =
      this.bodyOutcome?.status === "error"
        ? `it threw "${this.bodyOutcome.error.message}"`
        : this.bodyOutcome
          ? "it returned"
          : `it waits for a result that the journal lacks${keys.length > 0 ? ` (${keys.join(", ")})` : ""}`;
    this.failReplay("STEP_NOT_EXECUTED", `The body did not reach the step "${address}": ${why}.`, address);
  }
}
