import type { Compatibility } from "@stepwell/sdk/wire";
import { Execution, type ReplayTask } from "./execution.ts";

/** Replays a journal, runs no step, and returns whether the code could carry the run on. */
export class CheckExecution extends Execution<Extract<ReplayTask, { type: "check" }>> {
  protected due(): void {}

  protected drained(): void {
    if (this.phase === "body" && this.ending?.status === "error" && !this.task.mayThrow) {
      const { name, message, step } = this.ending.error;
      this.#answer({ compatible: false, step, reason: `The body throws where it did not before. ${name}: ${message}` });
    } else {
      this.#answer({ compatible: true });
    }
  }

  protected diverged(step: string, reason: string): void {
    this.#answer({ compatible: false, step, reason });
  }

  #answer(compatibility: Compatibility): void {
    this.report({ type: "return", outcome: { status: "ok", value: JSON.stringify(compatibility) } });
    this.close();
  }
}
