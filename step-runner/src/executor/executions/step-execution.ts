import { addressIn, EVERY_OPERATION, nameOf } from "@stepwell/sdk/wire";
import type { PendingOperation } from "../replay/replay.ts";
import { Execution, type ReplayTask } from "./execution.ts";

/** How long a body that seems to wait for the journal is given to reach the step after all. */
const GRACE_MS = 1_000;
const REACH_STEP_TIMEOUT_MS = 60_000;

/** Results that came with the request, outside the journal. The service feeds each in answer to its `start` report. */
interface SuppliedResults {
  /** The keys of the steps that have a result. */
  keys: Set<string>;
  /**
   * The request is from Voyant, another workflow engine. Its journal has no order and knows a step by name alone, so
   * every operation is reported, and the service looks each up.
   */
  isFromVoyant: boolean;
}

function decodeSuppliedResults(seeded: string[]): SuppliedResults {
  const keys = new Set(seeded);
  const isFromVoyant = keys.delete(EVERY_OPERATION);
  return { keys, isFromVoyant };
}

/** Runs a remote step: replays up to that step and runs it alone, never a sibling. */
export class StepExecution extends Execution<Extract<ReplayTask, { type: "step" }>> {
  readonly #supplied = decodeSuppliedResults(this.task.run.seeded);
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
      Object.assign(pending, { attemptNumber: this.task.attempt, isBackingOff: false, remote: false });
      this.attempts.start(pending, this.task.timeoutMs);
      if (this.#aborted) this.abort();
    } else if (
      !pending.startEntry &&
      (this.#supplied.isFromVoyant || ("attempt" in spec && this.#supplied.keys.delete(key)))
    ) {
      this.report({ type: "start", key, spec: "attempt" in spec ? { ...spec, remote: true } : spec });
    }
  }

  protected onEndOfJournal(): void {
    if (this.#state === "running") return;
    clearTimeout(this.#giveUpTimer);
    const giveUp = (): void => {
      const awaitsAnswer =
        this.#supplied.isFromVoyant && [...this.replay.pending.values()].some(({ startEntry }) => !startEntry);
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
    if (!this.#supplied.isFromVoyant || spec.kind !== "step" || this.#supplied.keys.has(key)) return false;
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
