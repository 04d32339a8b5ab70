import type * as wire from "../../protocol/wire/index.ts";
import { nameOf } from "../../protocol/wire/index.ts";
import type { DurablyEvent } from "./records.ts";

/** Turns a run's step and log frames into Durably's events. It must see every frame, as it numbers the steps. */
export class StepEvents {
  readonly #open = new Map<string, { stepIndex: number; startedAt: number }>();
  #count = 0;

  of(frame: wire.RunFrame): DurablyEvent | undefined {
    if (frame.type === "log") {
      const stepName = frame.step === undefined ? null : nameOf(frame.step);
      return { type: "log:write", stepName, level: frame.level, message: frame.message, data: frame.data };
    }
    if (!("address" in frame) || frame.kind !== "step") return undefined;
    const open = this.#open.get(frame.address) ?? { stepIndex: this.#count++, startedAt: frame.at };
    const step = { stepName: frame.name, stepIndex: open.stepIndex };
    if (frame.type === "step.started" || frame.type === "step.retrying") this.#open.set(frame.address, open);
    else this.#open.delete(frame.address);
    switch (frame.type) {
      case "step.started":
        return { type: "step:start", ...step };
      case "step.completed":
        return { type: "step:complete", ...step, output: frame.output, duration: frame.at - open.startedAt };
      case "step.retrying":
      case "step.failed":
        return { type: "step:fail", ...step, error: frame.error?.message ?? "" };
      default:
        return { type: "step:cancel", ...step };
    }
  }
}
