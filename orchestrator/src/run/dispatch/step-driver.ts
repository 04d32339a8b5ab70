import { addressIn, type StepFollow, type StepRequest } from "@stepwell/sdk/wire";
import type { Placement } from "../../fleets/runners.ts";
import type { LeaseNews } from "../decisions/executions.ts";
import { takePage } from "../journal-pages.ts";
import type { Lease, OpenStep } from "../state.ts";
import { type RunAccess, reasonOf } from "./run-access.ts";
import { protocolOf, seedOf } from "./seed.ts";

/** How long the runner may hold an answer. The step outlives each request. */
const POLL_MS = 20_000;

/** Sends one step out through `POST /step`, and asks again until it ends. */
export class StepDriver {
  readonly epoch: number;
  readonly #run: RunAccess;
  readonly #step: OpenStep;
  readonly #lease: Lease;
  readonly #release: () => void;
  #busy = false;
  #aborted = false;
  #ended = false;

  constructor(run: RunAccess, step: OpenStep, lease: Lease) {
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
    else this.#post(runner, this.#joining());
  }

  /** The lease has ended. A step that has not finished is told to stop. */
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
    const placed = await this.#run.context.services.runners.place(request).catch(reasonOf);
    if (this.#ended) return;
    if (typeof placed === "string") {
      this.#tell({ type: "unplaced", reason: placed });
      return;
    }
    const opening = this.#run.reading(() => this.#opening(placed));
    this.#tell({ type: "placed", runner: placed.runner });
    if (opening && !this.#ended) this.#post(placed.runner, opening);
  }

  #post(runner: string, request: StepRequest): void {
    const { context, state } = this.#run;
    const first = this.#lease.acked + 1;
    context.whenDurable(async () => {
      const news = await context.services.runners.step(state.origin.scope, runner, request).then(
        ({ gone, reports }): LeaseNews => (gone ? { type: "gone" } : { type: "reports", first, reports }),
        (error: unknown): LeaseNews => ({ type: "cut", reason: reasonOf(error) }),
      );
      this.#busy = false;
      if (!this.#ended) this.#tell(news);
    });
  }

  #abort(): void {
    const { runner } = this.#lease;
    if (this.#aborted || runner === undefined) return;
    this.#aborted = true;
    const { context, state } = this.#run;
    const request = this.#joining({ waitMs: 0 });
    // If this is lost, the next request carries the abort too, or the step's timeout ends it.
    context.whenDurable(
      () => void context.services.runners.step(state.origin.scope, runner, request).catch(() => undefined),
    );
  }

  #opening({ workload, publicUrl, journalUrl }: Placement): StepRequest {
    const { state, journal } = this.#run;
    const { seq, isolate } = this.#step;
    const page = takePage(journal.after(0), seq);
    const isWhole = !page.more || journalUrl === undefined;
    const entries = page.more && isWhole ? [...journal.after(0)].filter((entry) => entry.seq <= seq) : page.entries;
    return {
      ...this.#joining({ join: false, workload: { ...workload, isolate, moves: 0 }, run: seedOf(state, publicUrl) }),
      bundle: workload.bundle,
      journal: { stepResults: {}, entries: isWhole ? entries : undefined },
      journalUrl: isWhole ? undefined : journalUrl,
    };
  }

  /** A request that joins the step, and so needs none of what started it. */
  #joining(follow: Partial<StepFollow> = {}): StepRequest {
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
        run: { ...seedOf(state, ""), input: "", context: "", seeded: [] },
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

  #tell(news: LeaseNews): void {
    this.#run.tell({ type: "step", key: this.#step.key, epoch: this.epoch, news });
  }
}
