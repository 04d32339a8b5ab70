import { addressIn, EVERY_OPERATION, nameOf } from "@stepwell/sdk/wire";
import { Execution, type ReplayTask } from "./execution.ts";
import { plainFailure } from "./failure.ts";
import type { Tracked } from "./replay.ts";

/** How long a body that seems blocked is given to reach the step after all. */
const GRACE_MS = 1_000;
const LONGEST_APPROACH_MS = 60_000;

/** Replays up to one step and runs that alone, never a sibling. */
export class StepExecution extends Execution<Extract<ReplayTask, { type: "step" }>> {
  readonly #seeded = new Set(this.task.run.seeded);
  readonly #reportsAll = this.#seeded.has(EVERY_OPERATION);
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
    if (this.#isTarget(tracked)) {
      this.#state = "running";
      clearTimeout(this.#timer);
      this.attempts.start(Object.assign(tracked, { attempt: this.task.attempt, remote: false }), this.task.timeoutMs);
      if (this.#aborted) this.abort();
    } else if (!tracked.start && (this.#reportsAll || ("attempt" in spec && this.#seeded.delete(key)))) {
      this.report({ type: "start", key, spec: "attempt" in spec ? { ...spec, remote: true } : spec });
    }
  }

  protected drained(): void {
    if (this.#state === "running") return;
    clearTimeout(this.#timer);
    const giveUp = (): void => {
      const awaitsAnswer = this.#reportsAll && [...this.replay.open.values()].some(({ start }) => !start);
      if ((this.isBlocked() && !awaitsAnswer) || Date.now() - this.#beganAt > LONGEST_APPROACH_MS) this.#notReached();
      else this.replay.wake();
    };
    if (this.ending && this.phase === "body") this.#notReached();
    else this.#timer = setTimeout(giveUp, GRACE_MS);
  }

  protected diverged(address: string, message: string): void {
    this.#break("REPLAY_DIVERGED", message, address);
  }

  #isTarget({ operation: { key, spec } }: Tracked): boolean {
    if (key === this.task.key) return true;
    if (!this.#reportsAll || spec.kind !== "step" || this.#seeded.has(key)) return false;
    return nameOf(addressIn(key)) === addressIn(this.task.key);
  }

  #notReached(): void {
    const open = [...this.replay.open.keys()].slice(0, 3);
    const address = addressIn(this.task.key);
    const why =
      this.ending?.status === "error"
        ? `it threw "${this.ending.error.message}"`
        : this.ending
          ? "it returned"
          : `it waits for a result that the journal lacks${open.length > 0 ? ` (${open.join(", ")})` : ""}`;
    this.#break("STEP_NOT_EXECUTED", `The body did not reach the step "${address}": ${why}.`, address);
  }

  #break(code: string, message: string, address: string): void {
    this.report({ type: "broken", ...plainFailure("ReplayError", code, message, address) });
    this.close();
  }
}
