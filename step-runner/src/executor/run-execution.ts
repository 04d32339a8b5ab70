import type { Packed } from "@stepwell/sdk/values";
import type { JournalEntry, Outcome } from "@stepwell/sdk/wire";
import { noticeable } from "./attempts.ts";
import { Execution, type ReplayTask } from "./execution.ts";
import { plainFailure } from "./failure.ts";
import type { Operation, SettleEntry } from "./operation.ts";
import type { Tracked } from "./replay.ts";
import { INERT_STEP_MS } from "./stalls.ts";

/** How long a body may await ordinary promises with nothing durable happening. */
const ORDINARY_WAIT_MS = 15 * 60_000;
const RECHECK_MS = 100;
/** When the run says that its body is stalled: soon, unless the body has a timer or request of its own under way. */
const NOTICE_MS = { unexplained: 5_000, explained: 30_000 };

const STALLED =
  "The body awaits a promise that is not durable, and has made no progress. The likely cause is a limiter, mutex or " +
  "queue that it shares with other runs, or slow work outside a step. Take locks and do slow work inside a step. " +
  "After 15 minutes of this the run fails.";

const INERT =
  "It has set no timer and sent nothing for 30 s. If it waits for a lock that another run takes around ctx.step, " +
  "that run may have gone to sleep with it, and only the step's timeout will free it. Take that lock only inside steps.";

/** Carries a run on from where its journal ends. */
export class RunExecution extends Execution<Extract<ReplayTask, { type: "run" }>> {
  readonly #seeded = new Set(this.task.run.seeded);
  /** Waits and children that were reported and are not in the journal yet. */
  readonly #unrecorded = new Set<Tracked>();
  /** Steps that the body asked for before it returned, and that have not settled. */
  readonly #unfinished = new Set<Tracked>();
  /** What was asked for before the body ended or the run stopped. Nothing later is begun. */
  readonly #wanted = new WeakSet<Operation>();
  #inputRecorded: (() => void) | undefined;
  #returned = false;
  #idleAt = -1;
  /** Since when the body has asked for nothing, and whether the run has said so. */
  #stall: { since: number; noticed?: true } | undefined;
  #stepWatch: ReturnType<typeof setTimeout> | undefined;
  #watch: { seen: number; since: number; timer: ReturnType<typeof setTimeout> } | undefined;

  override feed(entries: JournalEntry[]): void {
    if (this.#inputRecorded && entries.some(({ type, seq }) => type === "input" && seq > this.task.replayTo)) {
      this.#inputRecorded();
      this.#inputRecorded = undefined;
    }
    super.feed(entries);
  }

  override close(): void {
    clearTimeout(this.#watch?.timer);
    clearTimeout(this.#stepWatch);
    super.close();
  }

  /** A default may differ each time, so no step sees one before it is stored. */
  protected override inputParsed(input: Packed): Promise<void> | undefined {
    const changed = input !== this.task.run.input;
    this.report({ type: "input", value: changed ? input : undefined });
    if (!changed) return undefined;
    return new Promise((resolve) => {
      this.#inputRecorded = resolve;
    });
  }

  protected override requested(operation: Operation): void {
    if (operation.spec.kind === "compensation" || (!this.ending && this.phase === "body")) this.#wanted.add(operation);
  }

  protected override cancelled({ key }: Operation): void {
    if (this.replay.caughtUp) this.report({ type: "cancel", key });
  }

  protected due(tracked: Tracked): void {
    const { operation } = tracked;
    const { key, spec } = operation;
    const halted = this.phase !== "body" || this.ending?.status === "error";
    if (halted && spec.kind !== "compensation") return;
    if (!tracked.start && !this.#wanted.has(operation)) return;

    if (operation.work) {
      this.#unfinished.add(tracked);
      if (!tracked.start && (this.task.sendOut || this.#seeded.has(key))) tracked.remote = true;
      if (tracked.attempt > 0 && !(tracked.start && tracked.remote)) this.attempts.start(tracked);
      return;
    }
    if (!tracked.start) {
      this.#unrecorded.add(tracked);
      this.voice.flush();
      this.report({ type: "start", key, spec, lateMs: noticeable(tracked) });
    }
    if (operation.cancelled) this.report({ type: "cancel", key });
  }

  protected override stalled(): number {
    const movedUpAt = super.stalled();
    this.#stall ??= { since: Date.now() };
    const noticeMs = movedUpAt > 0 ? NOTICE_MS.unexplained : NOTICE_MS.explained;
    if (!this.#stall.noticed && Date.now() - this.#stall.since >= noticeMs) {
      this.#stall.noticed = true;
      this.report({ type: "queued", reason: STALLED, stalled: true });
    }
    return movedUpAt;
  }

  protected override resumed(): void {
    this.#stall = undefined;
    super.resumed();
  }

  protected override settled(tracked: Tracked, entry: SettleEntry): boolean {
    this.#unfinished.delete(tracked);
    const { key, cancelled } = tracked.operation;
    // The message reached a wait that was already cancelled. Saying so puts it back in the inbox.
    if (cancelled && entry.outcome.status === "ok") this.report({ type: "cancel", key });
    return super.settled(tracked, entry);
  }

  protected drained(): void {
    if (this.phase === "undone") this.#return({ status: "ok", value: "" });
    else if (this.phase === "body" && this.ending && (this.ending.status !== "ok" || this.#unfinished.size === 0))
      this.#return(this.ending);
    else if (!this.attempts.busy) this.#rest();
    else if (this.host.hasBeenActive) this.#stepWatch ??= setTimeout(() => this.#watchSteps(), INERT_STEP_MS);
  }

  /** A step may be waiting for a lock that a dropped body holds. */
  #watchSteps(): void {
    this.#stepWatch = undefined;
    const { inertMs, latest } = this.attempts;
    if (inertMs >= INERT_STEP_MS && this.stepsStalled() && inertMs >= NOTICE_MS.explained)
      this.voice.warn(latest, "a step", [{ topic: "inert step", explain: () => INERT }]);
    this.replay.wake();
  }

  protected diverged(address: string, message: string): void {
    this.report({ type: "broken", ...plainFailure("ReplayError", "REPLAY_DIVERGED", message, address) });
    this.close();
  }

  #return(outcome: Outcome): void {
    // A body that throws has returned once already, by the time its compensations end.
    if (this.#returned && this.phase === "body") return;
    this.#returned = true;
    this.voice.flush();
    this.report({ type: "return", outcome });
  }

  /** No step is running: either the body waits for the journal, or it awaits an ordinary promise. */
  #rest(): void {
    for (const tracked of this.#unrecorded)
      if (tracked.start || this.phase !== "body") this.#unrecorded.delete(tracked);
    const { seen } = this.replay;
    if (this.#unrecorded.size > 0 || this.#idleAt === seen) return;

    clearTimeout(this.#watch?.timer);
    const since = this.#watch?.seen === seen ? this.#watch.since : Date.now();
    const isBlocked = this.isBlocked();
    const overdue = !isBlocked && Date.now() - Math.max(since, this.stalled()) > ORDINARY_WAIT_MS;
    if (this.closed || (overdue && this.moveIfCrowded())) return;
    if (isBlocked || (overdue && this.replay.open.size > 0)) {
      this.resumed();
      this.#idleAt = seen;
      this.voice.flush();
      this.report({ type: "idle", seen });
    } else if (overdue) {
      const message =
        "The body has awaited an ordinary promise for 15 minutes. Move slow work into a step, and use ctx.sleep() to wait.";
      this.#return({ status: "error", ...plainFailure("TimeoutError", "BODY_STALLED", message) });
    } else {
      this.#watch = { seen, since, timer: setTimeout(() => this.replay.wake(), RECHECK_MS) };
    }
  }
}
