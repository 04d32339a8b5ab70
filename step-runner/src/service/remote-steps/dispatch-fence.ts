import type { StepFollow } from "@stepwell/sdk/wire";
import { derive } from "@stepwell/sdk/wire";

/** Past this many steps, the one that was asked about longest ago is forgotten. */
const MAX_STEPS = 20_000;

/** A dispatch of a step, and the id of its `RemoteStep`. */
interface Dispatch {
  epoch: number;
  remoteStepId: string;
}

/**
 * The latest dispatch of each step. Requests travel on separate connections, so one that the run actor has given up can
 * arrive after its replacement, even after the step was recorded.
 */
export class DispatchFence {
  readonly #latest = new Map<string, Dispatch>();

  /** Notes a request. It `isNew` if neither it nor a later one was seen, and then it `replaces` the dispatch before it. */
  pass(
    { workload: { scope }, run, key, dispatch }: StepFollow,
    remoteStepId: string,
  ): { isNew: boolean; replaces?: string } {
    const [, series = remoteStepId, number = 0] = /^(.*)\.(\d+)$/.exec(dispatch) ?? [];
    const step = derive(scope.tenant, scope.environment, run.id, key, series);
    const epoch = Number(number);
    const known = this.#latest.get(step);
    const isNew = !known || epoch > known.epoch;
    this.#latest.delete(step);
    this.#latest.set(step, isNew ? { epoch, remoteStepId } : known);
    for (const oldest of this.#latest.keys()) {
      if (this.#latest.size <= MAX_STEPS) break;
      this.#latest.delete(oldest);
    }
    return { isNew, replaces: isNew ? known?.remoteStepId : undefined };
  }
}
