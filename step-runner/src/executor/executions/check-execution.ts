import type { Compatibility } from "@stepwell/sdk/wire";
import { Execution, type ReplayTask } from "./execution.ts";

/** Replays a journal, runs no step, and returns whether the code could carry the run on. */
export class CheckExecution extends Execution<Extract<ReplayTask, { type: "check" }>> {
  protected onOperationReady(): void {}

  protected onEndOfJournal(): void {
    if (this.phase === "body" && this.bodyOutcome?.status === "error" && !this.task.mayThrow) {
      const { name, message, step } = this.bodyOutcome.error;
      this.#reportCompatibility({
        compatible: false,
        step,
        reason: `The body throws where it did not before. ${name}: ${message}`,
      });
    } else {
      this.#reportCompatibility({ compatible: true });
    }
  }

  protected onDiverged(step: string, reason: string): void {
    this.#reportCompatibility({ compatible: false, step, reason });
  }

  #reportCompatibility(compatibility: Compatibility): void {
    this.report({ type: "return", outcome: { status: "ok", value: JSON.stringify(compatibility) } });
    this.close();
  }
}
