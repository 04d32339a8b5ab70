import { addressIn } from "../wire/address.ts";
import { Execution, type ReplayTask } from "./execution.ts";
import { plainFailure } from "./failure.ts";
import type { Tracked } from "./replay.ts";

/** How long a body that seems blocked is given to reach the step after all. */
const GRACE_MS = 1_000;
const LONGEST_APPROACH_MS = 60_000;

/** Replays up to one step and runs that alone, never a sibling. */
export class StepExecution extends Execution<Extract<ReplayTask, { type: "step" }>> {
  readonly #seeded = new Set(this.task.run.seeded);
  readonly #beganAt = Date.now();
  #state: "approaching" | "running" = "approaching";
  #aborted = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  override abort(): void {
    this.#aborted = true;
    super.abort();
  }

  override close(): void {
    clearTimeout(this.#timer);
    super.close();
  }

  protected due(tracked: Tracked): void {
    if (this.#state === "running") return;
    const { key, spec } = tracked.operation;
    if (key === this.task.key) {
      this.#state = "running";
      clearTimeout(this.#timer);
      this.attempts.start(Object.assign(tracked, { attempt: this.task.attempt, remote: false }), this.task.timeoutMs);
      if (this.#aborted) this.abort();
    } else if (!tracked.start && "attempt" in spec && this.#seeded.delete(key)) {
      this.report({ type: "start", key, spec: { ...spec, remote: true } });
    }
  }

  protected drained(): void {
    if (this.#state === "running") return;
    clearTimeout(this.#timer);
    const giveUp = (): void => {
      if (this.isBlocked() || Date.now() - this.#beganAt > LONGEST_APPROACH_MS) this.#notReached();
      else this.replay.wake();
    };
    if (this.ending && this.phase === "body") this.#notReached();
    else this.#timer = setTimeout(giveUp, GRACE_MS);
  }

  protected diverged(address: string, message: string): void {
    this.#break("REPLAY_DIVERGED", message, address);
  }

  #notReached(): void {
    const address = addressIn(this.task.key);
    const why =
      this.ending?.status === "error"
        ? `it threw "${this.ending.error.message}"`
        : this.ending
          ? "it returned"
          : "it waits for a result that the journal lacks";
    this.#break("STEP_NOT_EXECUTED", `The body did not reach the step "${address}": ${why}.`, address);
  }

  #break(code: string, message: string, address: string): void {
    this.report({ type: "broken", ...plainFailure("ReplayError", code, message, address) });
    this.close();
  }
}
