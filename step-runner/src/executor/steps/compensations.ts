import type { StepContext } from "@stepwell/sdk";
import { type Packed, unpack } from "@stepwell/sdk/values";
import { addressIn, keyOf } from "@stepwell/sdk/wire";
import type { CallerStore } from "../host.ts";
import type { Branch } from "../replay/branch.ts";
import { type Operation, requestResult, type SettleEntry, type StepCode } from "../replay/operation.ts";

/** The steps of one execution that took effect and have a `compensate` function. */
export class Compensations {
  /** In the order of settling. `output` is absent if it could not be stored. */
  readonly #steps: Array<{ step: Operation; output?: Packed }> = [];

  /** Remembers a settled operation, if it is a step that took effect and can be compensated. */
  register(step: Operation, { outcome, compensable }: SettleEntry): void {
    if (!step.code?.compensate) return;
    if (outcome.status === "ok") {
      step.code.returned = undefined;
      this.#steps.push({ step, output: outcome.value });
    } else if (compensable) {
      this.#steps.push({ step });
    }
  }

  /** Requests each compensation as an operation of `branch`, one at a time and the latest step first. */
  async run(branch: Branch, callers: CallerStore, request: (operation: Operation) => void): Promise<void> {
    for (const { step, output } of this.#steps.reverse()) {
      const { key, spec, code, asyncContext } = step;
      if (!("attempt" in spec)) continue;
      // A compensation's return value is dropped: nobody uses it, and it may not be storable.
      const run = async (context: StepContext): Promise<void> =>
        void (await code?.compensate?.(outputOf(code, output, callers), context));
      const compensation = {
        key: keyOf("compensation", addressIn(key)),
        spec: { ...spec, kind: "compensation", compensable: undefined },
        branch,
        asyncContext,
        code: { run },
      } as const;
      // A failed compensation shows in the journal, and the others still run.
      await requestResult(compensation, request).catch(() => undefined);
    }
  }
}

function outputOf({ returned }: StepCode, stored: Packed | undefined, callers: CallerStore): unknown {
  if (stored !== undefined) return unpack(stored);
  const lost = "The step's output could not be stored, and its process has gone, so compensate gets undefined.";
  if (!returned) callers.getStore()?.log("warn", lost);
  return returned?.output;
}
