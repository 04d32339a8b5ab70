import { type Packed, pack, unpack } from "@stepwell/sdk/values";
import type { FedEntry, Outcome, Report, Task, Workload } from "@stepwell/sdk/wire";
import { rootCause } from "@stepwell/sdk/wire";
import { createContext } from "../ctx/create-context.ts";
import type { Definition, Definitions } from "../definitions/definitions.ts";
import { parseInput, parseOrThrow } from "../definitions/validation.ts";
import { plainFailure, toFailure } from "../failure.ts";
import { captureAsyncContext, type ExecutorHost } from "../host.ts";
import { Branch } from "../replay/branch.ts";
import type { Operation, SettleEntry } from "../replay/operation.ts";
import { type PendingOperation, Replay } from "../replay/replay.ts";
import type { ReportGate } from "../report-gate.ts";
import { RunLogger } from "../run-logger.ts";
import { StallWatch } from "../stalls/stall-watch.ts";
import type { StarvationDetector } from "../stalls/starvation-detector.ts";
import { AttemptPool } from "../steps/attempt-pool.ts";
import { Compensations } from "../steps/compensations.ts";
import { WritePacer } from "../write-pacer.ts";

export type ReplayTask = Extract<Task, { type: "run" | "step" | "check" }>;

export interface ExecutionOptions<T extends ReplayTask = ReplayTask> {
  id: string;
  host: ExecutorHost;
  task: T;
  workload: Workload;
  starvation: StarvationDetector;
  definition: Definition;
  definitions: Definitions;
  report(report: Report): void;
  /** What `report` passes through. */
  gate: ReportGate;
}

const DIVERGENCE_ADVICE =
  "The body probably depends on something that changes, such as Date.now(), Math.random(), a variable or a request " +
  "made outside a step, or its code changed under the run. Move what changes into a step.";

/**
 * Runs a workflow's body against its journal. A subclass decides what happens once replay has caught up: `RunExecution`
 * carries the run on, `StepExecution` runs one step, and `CheckExecution` only says that replay succeeded.
 */
export abstract class Execution<T extends ReplayTask = ReplayTask> {
  protected readonly task: T;
  protected readonly logger: RunLogger;
  protected readonly replay: Replay;
  protected readonly attempts: AttemptPool;
  protected readonly stalls: StallWatch;
  /** What the body returned or threw, once it has. */
  protected bodyOutcome: Outcome | undefined;
  /** `stopped` from the journal's `stop` entry on; `compensated` once the last compensation has ended. */
  protected phase: "body" | "stopped" | "compensated" = "body";
  protected closed = false;
  readonly #host: ExecutorHost;
  readonly #options: ExecutionOptions<T>;
  readonly #rootBranch: Branch;
  readonly #compensations = new Compensations();
  /** Behind `ctx.signal`. Made on first use. */
  #controller: AbortController | undefined;
  #stopReason: Error | undefined;
  /** An outcome was kept from the body, because the run was stopping. */
  #hasWithheldOutcome = false;

  constructor(options: ExecutionOptions<T>) {
    const { host, task, workload, starvation, gate } = options;
    this.#options = options;
    this.#host = host;
    this.task = task;
    const report = (report: Report): void => this.report(report);
    // The protocol's `said` tells how much of the body's output earlier executions have stored.
    const stored = task.run.said;
    const logger = new RunLogger({
      host,
      report,
      pacer: new WritePacer({ host, gate, pauseBody: (ready) => this.replay.pause(ready) }),
      storedCount: stored.count,
      isBodyMuted: () => task.type !== "run" || this.phase !== "body" || this.replay.lastSeq < stored.before,
    });
    this.logger = logger;
    this.#rootBranch = new Branch(logger, task.run.seed, task.run.startedAt);
    this.attempts = new AttemptPool({
      executionId: options.id,
      host,
      logger,
      randomSeed: task.run.seed,
      keyRenewals: task.run.renewed,
      afterReports: (fn) => gate.afterReports(() => host.afterReports(fn)),
      report,
      isOtherRunInStep: () => this.stalls.isOtherRunInStep(),
    });
    this.stalls = new StallWatch({
      host,
      task,
      workload,
      starvation,
      logger,
      attempts: this.attempts,
      hasPendingIo: () => this.#hasPendingIo(),
      report,
      wakeReplay: () => this.replay.wake(),
      closeExecution: () => this.close(),
    });
    this.replay = new Replay(host, task.replayTo, {
      onOperationReady: (pending) => this.onOperationReady(pending),
      onAttemptOver: (pending) => this.attempts.release(pending),
      onSettled: (pending, entry) => this.onSettled(pending, entry),
      onStop: () => host.callers.run(this.#rootBranch, () => this.#stop()),
      onCompensate: () => void host.callers.run(this.#rootBranch, () => this.#compensate()),
      onEndOfJournal: () => this.onEndOfJournal(),
      onBodyStalled: () => this.stalls.noteStallAndMoveIfStarved(),
      lockQueueAdvancedAt: () => this.stalls.lockQueueAdvancedAt,
      onDiverged: (address, message) => this.#explainDivergence(address, message),
      hasBodyEnded: () => this.bodyOutcome !== undefined,
    });
  }

  // `ReplayListener` documents these three methods.
  protected abstract onOperationReady(pending: PendingOperation): void;
  protected abstract onEndOfJournal(): void;
  protected abstract onDiverged(address: string, message: string): void;

  /** The input has passed its schema. The body starts when the returned promise, if any, resolves. */
  protected onInputParsed(_input: Packed): Promise<void> | undefined {
    return undefined;
  }

  /** An operation was requested, and is about to be handed to replay. */
  protected onRequested(_operation: Operation): void {}

  /** The body has called `cancel()` on a wait. */
  protected onCancelled(_operation: Operation): void {}

  /** Returns whether the body is given the outcome. Once the run is stopping, only compensations get theirs. */
  protected onSettled({ operation }: PendingOperation, entry: SettleEntry): boolean {
    this.#compensations.register(operation, entry);
    const isDelivered = this.phase === "body" || operation.spec.kind === "compensation";
    this.#hasWithheldOutcome ||= !isDelivered;
    return isDelivered;
  }

  start(): void {
    this.#host.nextTurn(() => void this.#host.callers.run(this.#rootBranch, () => this.#runBody()));
  }

  feed(entries: FedEntry[]): void {
    this.replay.feed(entries);
  }

  abort(): void {
    this.attempts.abort(new DOMException("The run is stopping.", "AbortError"));
  }

  close(): void {
    this.closed = true;
    // An operation that is still pending has code waiting behind it, which will never run.
    const isFinished = this.bodyOutcome !== undefined && this.replay.pending.size === 0 && !this.#hasWithheldOutcome;
    this.stalls.close(isFinished);
    this.replay.close();
    this.attempts.abandon("This execution of the run has ended.");
    this.logger.pacer.close();
  }

  protected report(report: Report): void {
    if (this.closed) return;
    if (report.type === "start" || report.type === "return") this.stalls.runProgressed();
    if (report.type === "result") this.logger.pacer.releaseEndedAttempts();
    this.#options.report(report);
  }

  /** Reports that the journal cannot be replayed up to or past the operation at `address`, and closes. */
  protected failReplay(code: string, message: string, address: string): void {
    this.report({ type: "broken", ...plainFailure("ReplayError", code, message, address) });
    this.close();
  }

  /** Whether the body can do nothing until the journal gives it an outcome. */
  protected isWaitingForJournal(): boolean {
    if (this.attempts.hasLocalAttempt) return false;
    if (this.bodyOutcome || this.phase !== "body") return true;
    for (const { operation } of this.replay.pending.values()) {
      if (operation.isAwaited?.() !== false) return !this.#hasPendingIo();
    }
    return false;
  }

  #hasPendingIo(): boolean {
    return this.#host.hasPendingIo?.(this.#rootBranch.body) ?? false;
  }

  #explainDivergence(address: string, message: string): void {
    if (this.stalls.moveToOwnProcess()) return;
    const thrown = this.bodyOutcome?.status === "error" ? this.bodyOutcome.error : undefined;
    const cause = thrown && rootCause(thrown);
    const how = thrown ? `${message} It threw ${thrown.name}: ${thrown.message}${cause ? ` (${cause})` : ""}` : message;
    if (this.task.type === "check") this.onDiverged(address, how);
    else if (!thrown) this.onDiverged(address, `${message} ${DIVERGENCE_ADVICE}`);
    else {
      this.report({ type: "broken", ...plainFailure("ReplayError", "REPLAY_DIVERGED", how, address), threw: true });
      this.close();
    }
  }

  async #runBody(): Promise<void> {
    const { definition, definitions, workload } = this.#options;
    const runInfo = this.task.run;
    const { authored } = definition;
    let hasReplayBegun = false;
    try {
      let input = runInfo.input;
      if (authored.input && !runInfo.inputParsed) {
        input = pack(await parseInput(definition, input), "The input, as its schema gave it back,");
        await this.onInputParsed(input);
      }
      const context = createContext({
        callers: this.#host.callers,
        rootBranch: this.#rootBranch,
        logger: this.logger,
        runInfo,
        version: workload.version,
        definition,
        definitions,
        request: (operation) => this.#request(operation),
        cancel: (operation) => {
          operation.cancelled = true;
          this.onCancelled(operation);
        },
        signal: () => this.#signal(),
        latestAttempt: () => this.attempts.latest,
      });
      hasReplayBegun = true;
      this.replay.begin();
      this.#host.callers.assume?.(this.#rootBranch);
      const returned = await authored.run(unpack(input), context);
      const output = authored.output ? await parseOrThrow(authored.output, returned, "output") : returned;
      this.bodyOutcome = { status: "ok", value: pack(output, "The run's output") };
    } catch (error) {
      this.bodyOutcome = { status: "error", ...toFailure(error, this.#host) };
    }
    this.stalls.clearStall();
    if (hasReplayBegun) this.replay.wake();
    else this.replay.begin();
  }

  #request(operation: Operation): void {
    operation.asyncContext ??= captureAsyncContext(this.#host);
    this.stalls.clearStall();
    this.onRequested(operation);
    this.replay.request(operation);
  }

  #signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#stopReason) this.#controller.abort(this.#stopReason);
    return this.#controller.signal;
  }

  #stop(): void {
    this.phase = "stopped";
    this.#stopReason = new DOMException("The run is stopping.", "AbortError");
    this.#controller?.abort(this.#stopReason);
    this.attempts.abort(this.#stopReason);
  }

  async #compensate(): Promise<void> {
    await this.#compensations.run(this.#rootBranch, this.#host.callers, (operation) => this.#request(operation));
    this.phase = "compensated";
    this.replay.wake();
  }
}
