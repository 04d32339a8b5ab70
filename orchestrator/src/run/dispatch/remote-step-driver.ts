import { addressIn, type StepFollow, type StepRequest } from "@stepwell/sdk/wire";
import type { Placement } from "../../fleets/runners.ts";
import { problemOf } from "../decisions/leases.ts";
import type { LeaseUpdate } from "../decisions/run-event.ts";
import { takePage } from "../journal-pages.ts";
import type { RunHandle } from "../run-handle.ts";
import type { Lease, OpenStep } from "../state.ts";
import { protocolOf, runSeedOf } from "./run-seed.ts";

/** How long the runner may hold a long poll. The step outlives each request. */
const POLL_MS = 20_000;

/** The I/O for a remote step's lease: starts the step through `POST /step`, and polls until it ends. */
export class RemoteStepDriver {
  readonly epoch: number;
  readonly #run: RunHandle;
  readonly #step: OpenStep;
  readonly #lease: Lease;
  readonly #release: () => void;
  #busy = false;
  #aborted = false;
  #ended = false;

  constructor(run: RunHandle, step: OpenStep, lease: Lease) {
    this.#run = run;
    this.#step = { ...step };
    this.#lease = lease;
    this.epoch = lease.epoch;
    this.#release = run.context.hold();
  }

  sync(): void {
    const { runner, retryAt } = this.#lease;
    if (this.#run.state.head.stop && this.#step.kind === "step") this.#abort();
    if (this.#busy || retryAt !== undefined) return;
    this.#busy = true;
    if (runner === undefined) void this.#place();
    else this.#post(runner, this.#joinRequest());
  }

  /** Stops polling because the lease has ended, and aborts the step if it has not finished. */
  close(): void {
    if (this.#busy) this.#abort();
    this.dispose();
  }

  dispose(): void {
    this.#ended = true;
    this.#release();
  }

  async #place(): Promise<void> {
    const { scope, version, runId } = this.#run.state.origin;
    const request = { scope, version, runId, machine: this.#step.machine, forStep: true, avoid: this.#lease.avoid };
    const placed = await this.#run.context.services.runners.place(request).catch(problemOf);
    if (this.#ended) return;
    if (typeof placed === "string") {
      this.#update({ type: "unplaced", reason: placed });
      return;
    }
    const start = this.#run.readOrFail(() => this.#startRequest(placed));
    this.#update({ type: "placed", runner: placed.runner });
    if (start && !this.#ended) this.#post(placed.runner, start);
  }

  #post(runner: string, request: StepRequest): void {
    const { context, state } = this.#run;
    const first = this.#lease.acked + 1;
    context.whenDurable(async () => {
      const update = await context.services.runners.step(state.origin.scope, runner, request).then(
        ({ gone, reports }): LeaseUpdate => (gone ? { type: "gone" } : { type: "reports", first, reports }),
        (error: unknown): LeaseUpdate => ({ type: "cut", reason: problemOf(error) }),
      );
      this.#busy = false;
      if (!this.#ended) this.#update(update);
    });
  }

  #abort(): void {
    const { runner } = this.#lease;
    if (this.#aborted || runner === undefined) return;
    this.#aborted = true;
    const { context, state } = this.#run;
    const request = this.#joinRequest({ waitMs: 0 });
    // If this request is lost, the next poll carries the abort too, or the step's timeout ends the step.
    context.whenDurable(
      () => void context.services.runners.step(state.origin.scope, runner, request).catch(() => undefined),
    );
  }

  #startRequest({ workload, publicUrl, journalUrl }: Placement): StepRequest {
    const { state, journal } = this.#run;
    const { seq, isolate, group } = this.#step;
    const page = takePage(journal.after(0), seq);
    const isWhole = !page.more || journalUrl === undefined;
    const entries = page.more && isWhole ? [...journal.after(0)].filter((entry) => entry.seq <= seq) : page.entries;
    return {
      ...this.#joinRequest({
        join: false,
        workload: { ...workload, isolate, group, moves: 0 },
        run: runSeedOf(state, publicUrl),
      }),
      bundle: workload.bundle,
      journal: { stepResults: {}, entries: isWhole ? entries : undefined },
      journalUrl: isWhole ? undefined : journalUrl,
    };
  }

  /** A request that follows a started step, and so carries no bundle, journal or input. */
  #joinRequest(follow: Partial<StepFollow> = {}): StepRequest {
    const { state } = this.#run;
    const { scope, runId, workflowId, version, executionPrefix } = state.origin;
    const { key, seq, attempt, machine, timeoutMs } = this.#step;
    return {
      runId,
      workflowId,
      workflowVersion: version,
      stepId: addressIn(key),
      attempt,
      options: { machine, timeout: timeoutMs },
      follow: {
        protocol: protocolOf(state),
        key,
        workload: { scope, version, variables: [] },
        run: { ...runSeedOf(state, ""), input: "", context: "", seeded: [] },
        replayTo: seq,
        dispatch: `${executionPrefix}.${this.epoch}`,
        join: true,
        after: this.#lease.acked,
        waitMs: POLL_MS,
        abort: this.#aborted || undefined,
        ...follow,
      },
    };
  }

  #update(update: LeaseUpdate): void {
    this.#run.tryApply({ type: "step", key: this.#step.key, epoch: this.epoch, update });
  }
}
