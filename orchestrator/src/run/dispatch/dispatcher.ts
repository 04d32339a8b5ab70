import type { JournalEntry } from "@stepwell/sdk/wire";
import type { RunHandle } from "../run-handle.ts";
import { isStep } from "../state.ts";
import { ExecutionDriver } from "./execution-driver.ts";
import { computeKeys } from "./flow-keys.ts";
import { bodyWork, stepWork } from "./leased-work.ts";

/**
 * Reconciles the work on runners with the leases in the run's state. It has no durable state of its own: after a
 * restart, `sync` attaches to the work that was under way.
 */
export class Dispatcher {
  readonly #run: RunHandle;
  /** The remote steps' drivers, by epoch. */
  readonly #steps = new Map<number, ExecutionDriver>();
  #body: { epoch: number; driver: ExecutionDriver } | undefined;
  #isComputingKeys = false;

  constructor(run: RunHandle) {
    this.#run = run;
  }

  /** Whether a runner has work of this run. If the actor were lost, only an alarm would pick that work up again. */
  get isActive(): boolean {
    return this.#body !== undefined || this.#steps.size > 0 || this.#isComputingKeys;
  }

  /** `fresh` are the entries that the last decision added to a journal that ended at `freshAfter`. */
  sync(fresh: JournalEntry[], freshAfter: number): void {
    const { execution, sendsOut, admission, stop } = this.#run.state.head;
    if (this.#body && this.#body.epoch !== execution?.epoch) {
      this.#body.driver.close();
      this.#body = undefined;
    }
    if (execution) {
      this.#body ??= {
        epoch: execution.epoch,
        driver: new ExecutionDriver(this.#run.context, bodyWork(this.#run, execution)),
      };
      this.#body.driver.sync(execution, fresh, freshAfter);
    }
    if (sendsOut) this.#syncSteps();
    if (admission?.stage === "keys" && admission.until === undefined && !stop) void this.#computeKeys();
  }

  dispose(): void {
    this.#body?.driver.dispose();
    for (const driver of this.#steps.values()) driver.dispose();
  }

  #syncSteps(): void {
    const unwanted = new Map(this.#steps);
    for (const step of this.#run.state.operations.values()) {
      if (!isStep(step) || !step.lease) continue;
      const { lease } = step;
      const driver =
        this.#steps.get(lease.epoch) ?? new ExecutionDriver(this.#run.context, stepWork(this.#run, step, lease));
      this.#steps.set(lease.epoch, driver);
      unwanted.delete(lease.epoch);
      driver.sync(lease);
    }
    for (const [epoch, driver] of unwanted) {
      driver.close();
      this.#steps.delete(epoch);
    }
  }

  async #computeKeys(): Promise<void> {
    if (this.#isComputingKeys) return;
    this.#isComputingKeys = true;
    const answer = await computeKeys(this.#run);
    this.#isComputingKeys = false;
    this.#run.tryApply({ type: "keys", answer });
  }
}
