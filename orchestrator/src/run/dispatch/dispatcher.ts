import type { JournalEntry } from "@stepwell/sdk/wire";
import type { RunHandle } from "../run-handle.ts";
import { isStep } from "../state.ts";
import { ExecutionDriver } from "./execution-driver.ts";
import { computeKeys } from "./flow-keys.ts";
import { RemoteStepDriver } from "./remote-step-driver.ts";

/**
 * Reconciles the work on runners with the leases in the run's state. It has no durable state of its own: after a
 * restart, `sync` attaches to the work that was under way.
 */
export class Dispatcher {
  readonly #run: RunHandle;
  readonly #steps = new Map<number, RemoteStepDriver>();
  #execution: ExecutionDriver | undefined;
  #isComputingKeys = false;

  constructor(run: RunHandle) {
    this.#run = run;
  }

  /** Whether a runner has work of this run. If the actor were lost, only an alarm would pick that work up again. */
  get isActive(): boolean {
    return this.#execution !== undefined || this.#steps.size > 0 || this.#isComputingKeys;
  }

  /** `fresh` are the entries that the last decision added to a journal that ended at `freshAfter`. */
  sync(fresh: JournalEntry[], freshAfter: number): void {
    const { execution, sendsOut, admission, stop } = this.#run.state.head;
    if (this.#execution && this.#execution.epoch !== execution?.epoch) {
      this.#execution.close();
      this.#execution = undefined;
    }
    if (execution) {
      this.#execution ??= new ExecutionDriver(this.#run, execution.epoch);
      this.#execution.sync(execution, fresh, freshAfter);
    }
    if (sendsOut) this.#syncSteps();
    if (admission?.stage === "keys" && admission.until === undefined && !stop) void this.#computeKeys();
  }

  dispose(): void {
    this.#execution?.dispose();
    for (const driver of this.#steps.values()) driver.dispose();
  }

  #syncSteps(): void {
    const unwanted = new Map(this.#steps);
    for (const step of this.#run.state.operations.values()) {
      if (!isStep(step) || !step.lease) continue;
      const driver = this.#steps.get(step.lease.epoch) ?? new RemoteStepDriver(this.#run, step, step.lease);
      this.#steps.set(driver.epoch, driver);
      unwanted.delete(driver.epoch);
      driver.sync();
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
