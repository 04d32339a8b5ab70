import type { Packed } from "@stepwell/sdk/values";
import type { FedEntry, Outcome } from "@stepwell/sdk/wire";
import { plainFailure } from "../failure.ts";
import type { Operation, SettleEntry } from "../replay/operation.ts";
import { type PendingOperation, reportedLateMs } from "../replay/replay.ts";
import { Execution, type ReplayTask } from "./execution.ts";

const RECHECK_MS = 100;

/** Carries a run on from where its journal ends. */
export class RunExecution extends Execution<Extract<ReplayTask, { type: "run" }>> {
  /** The keys of steps whose results came with the trigger. The run actor settles them, so they never run here. */
  readonly #suppliedResultKeys = new Set(this.task.run.seeded);
  /** Every new step is to be a remote step, because one of them may be killing runners. */
  readonly #areAllStepsRemote = this.task.sendOut === true;
  /** Waits and children that were reported and are not in the journal yet. */
  readonly #unrecorded = new Set<PendingOperation>();
  /** Steps that the body requested before it returned, and that have not settled. */
  readonly #unsettledSteps = new Set<PendingOperation>();
  /** Compensations, and operations that were requested before the body ended or the run stopped. No other may start. */
  readonly #startable = new WeakSet<Operation>();
  #onInputRecorded: (() => void) | undefined;
  #hasReportedReturn = false;
  /** The journal entry at which `idle` was last reported. */
  #idleAtSeq = -1;
  #recheckTimer: ReturnType<typeof setTimeout> | undefined;

  override feed(entries: FedEntry[]): void {
    if (this.#onInputRecorded && entries.some(({ type, seq }) => type === "input" && seq > this.task.replayTo)) {
      this.#onInputRecorded();
      this.#onInputRecorded = undefined;
    }
    super.feed(entries);
  }

  override close(): void {
    clearTimeout(this.#recheckTimer);
    super.close();
  }

  /** A schema's default may differ each time, so an input that the schema changed is stored before the body starts. */
  protected override onInputParsed(input: Packed): Promise<void> | undefined {
    const changed = input !== this.task.run.input;
    this.report({ type: "input", value: changed ? input : undefined });
    if (!changed) return undefined;
    return new Promise((resolve) => {
      this.#onInputRecorded = resolve;
    });
  }

  protected override onRequested(operation: Operation): void {
    if (operation.spec.kind === "compensation" || (!this.bodyOutcome && this.phase === "body"))
      this.#startable.add(operation);
  }

  protected override onCancelled({ key }: Operation): void {
    if (this.replay.caughtUp) this.report({ type: "cancel", key });
  }

  protected onOperationReady(pending: PendingOperation): void {
    const { operation, startEntry } = pending;
    const { key, spec } = operation;
    const isHalted = this.phase !== "body" || this.bodyOutcome?.status === "error";
    if (isHalted && spec.kind !== "compensation") return;
    if (!startEntry && !this.#startable.has(operation)) return;

    if (operation.code) {
      this.#unsettledSteps.add(pending);
      if (!startEntry && (this.#areAllStepsRemote || this.#suppliedResultKeys.has(key))) pending.remote = true;
      if (!pending.isBackingOff && !(startEntry && pending.remote)) this.attempts.start(pending);
      return;
    }
    if (!startEntry) {
      this.#unrecorded.add(pending);
      this.logger.flush();
      this.report({ type: "start", key, spec, lateMs: reportedLateMs(pending) });
    }
    if (operation.cancelled) this.report({ type: "cancel", key });
  }

  protected override onSettled(pending: PendingOperation, entry: SettleEntry): boolean {
    this.#unsettledSteps.delete(pending);
    const { key, cancelled } = pending.operation;
    // The message reached a wait that was already cancelled. This report puts it back in the run's inbox.
    if (cancelled && entry.outcome.status === "ok") this.report({ type: "cancel", key });
    return super.onSettled(pending, entry);
  }

  protected onEndOfJournal(): void {
    const outcome = this.bodyOutcome;
    if (this.phase === "compensated") this.#reportReturn({ status: "ok", value: "" });
    else if (this.phase === "body" && outcome && (outcome.status !== "ok" || this.#unsettledSteps.size === 0))
      this.#reportReturn(outcome);
    else if (this.attempts.hasLocalAttempt) this.stalls.watchSteps();
    else this.#checkIdle();
  }

  protected onDiverged(address: string, message: string): void {
    this.failReplay("REPLAY_DIVERGED", message, address);
  }

  #reportReturn(outcome: Outcome): void {
    // The end of the compensations is a second `return`, after that of a body that threw.
    if (this.#hasReportedReturn && this.phase === "body") return;
    this.#hasReportedReturn = true;
    this.logger.flush();
    this.report({ type: "return", outcome });
  }

  /** No step is running. Reports `idle` if the body waits for the journal, and otherwise treats the body as stalled. */
  #checkIdle(): void {
    for (const pending of this.#unrecorded)
      if (pending.startEntry || this.phase !== "body") this.#unrecorded.delete(pending);
    const { lastSeq } = this.replay;
    if (this.#unrecorded.size > 0 || this.#idleAtSeq === lastSeq) return;

    clearTimeout(this.#recheckTimer);
    const isWaiting = this.isWaitingForJournal();
    if (!isWaiting) this.stalls.noteStallAndMoveIfStarved();
    const isTimedOut = !isWaiting && this.stalls.hasStallTimedOut(lastSeq);
    if (this.closed || (isTimedOut && this.stalls.moveToOwnProcess())) return;
    if (isWaiting || (isTimedOut && this.replay.pending.size > 0)) {
      this.stalls.clearStall();
      this.#idleAtSeq = lastSeq;
      this.logger.flush();
      this.report({ type: "idle", seen: lastSeq });
    } else if (isTimedOut) {
      const message =
        "The body has awaited an ordinary promise for 15 minutes. Move slow work into a step, and use ctx.sleep() to wait.";
      this.#reportReturn({ status: "error", ...plainFailure("TimeoutError", "BODY_STALLED", message) });
    } else {
      this.#recheckTimer = setTimeout(() => this.replay.wake(), RECHECK_MS);
    }
  }
}
