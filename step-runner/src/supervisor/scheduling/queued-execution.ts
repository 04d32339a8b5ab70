import type { FedEntry, OpenCommand, Report, Timers } from "@stepwell/sdk/wire";
import type { AskForCredit, ExecutionHandle, Launcher } from "../../executor/index.ts";
import { reportBytes } from "../../executor/report-bytes.ts";
import { isFinal } from "../../service/index.ts";
import { attemptBegunBy } from "../processes/hosted-execution.ts";
import type { FairScheduler, PermitRequest } from "./fair-scheduler.ts";

/** Reporting that a run is queued costs a commit, which a short wait is not worth. */
const QUEUED_AFTER_MS = 250;

/** A smaller output is not counted in its tenant's backlog. */
const SMALL_OUTPUT_BYTES = 8 * 1024;

/** What the executions of one queue share. */
export interface QueueState {
  /** Starts an execution once it has a permit. */
  inner: Launcher;
  scheduler: FairScheduler;
  permitName: string;
  holdsWhileIdle: boolean;
  timers: Timers;
  unlaunched: Set<QueuedExecution>;
  /** Executions that have finished their steps and await the run actor's answer, and since when. */
  unanswered: Map<QueuedExecution, number>;
  /** An execution has had to wait for a permit. */
  onContention(): void;
}

/** An execution that runs only while it holds a permit. Without one, its journal entries are held back. */
export class QueuedExecution implements ExecutionHandle, PermitRequest {
  readonly tenant: string;
  readonly quota: number;
  readonly #queue: QueueState;
  readonly #open: OpenCommand;
  readonly #report: (report: Report) => void;
  readonly #askForCredit: AskForCredit | undefined;
  #state: "waiting" | "working" | "idle" | "over" = "waiting";
  #handle: ExecutionHandle | undefined;
  /** Entries that wait for the permit. */
  #heldEntries: FedEntry[][] = [];
  /** The `seq` of the last entry that gives the body something to do. An `idle` from before it is out of date. */
  #wakingSeq = 0;
  #runningAttempts = 0;
  /** The size of the large outputs that were reported since the journal last answered. */
  #backlogBytes = 0;
  #onAdmitted: (() => void) | undefined;
  #cancelQueuedReport: (() => void) | undefined;

  constructor(queue: QueueState, open: OpenCommand, report: (report: Report) => void, askForCredit?: AskForCredit) {
    this.tenant = open.workload.scope.tenant;
    this.quota = open.workload.maxExecuting ?? Infinity;
    this.#queue = queue;
    this.#open = open;
    this.#report = report;
    this.#askForCredit = askForCredit;
    queue.unlaunched.add(this);
    this.#acquire(false);
  }

  onGranted(): void {
    this.#state = "working";
    this.#cancelQueuedReport?.();
    this.#queue.unlaunched.delete(this);
    this.#handle ??= this.#queue.inner(this.#open, (report) => this.#observe(report), this.#askForCredit);
    this.#feedHeldEntries();
    if (this.#onAdmitted) this.whenAdmitted(this.#onAdmitted);
  }

  whenAdmitted(fn: () => void): void {
    this.#onAdmitted = this.#handle ? undefined : fn;
    if (this.#handle?.whenAdmitted) this.#handle.whenAdmitted(fn);
    else if (this.#handle) fn();
  }

  feed(entries: FedEntry[]): void {
    if (this.#state === "over") return;
    const waking = entries.findLast(wakesBody);
    if (waking) {
      this.#wakingSeq = waking.seq;
      this.#queue.unanswered.delete(this);
      this.#setBacklog(0);
    }
    if (this.#state === "working" || (this.#state === "idle" && !waking)) {
      this.#handle?.feed(entries);
      return;
    }
    this.#heldEntries.push(entries);
    // A cancel must not wait behind the work that it may be meant to clear.
    if (entries.some(({ type, seq }) => type === "stop" && seq > this.#replayTo())) this.#forceAcquire();
    else if (this.#state === "idle") this.#acquire(true);
  }

  abort(): void {
    const { task } = this.#open;
    if (this.#handle) this.#handle.abort();
    else if (task.type === "step" && this.#state !== "over") {
      this.close();
      this.#report({ type: "result", key: task.key, attempt: task.attempt, outcome: CANCELLED, durationMs: 0 });
    }
  }

  close(): void {
    if (this.#state === "over") return;
    this.#state = "over";
    this.#heldEntries = [];
    this.#cancelQueuedReport?.();
    this.#queue.unlaunched.delete(this);
    this.#queue.unanswered.delete(this);
    this.#handle?.close();
    this.#queue.scheduler.release(this);
  }

  /** Gives up the permit until the journal has something for the body. */
  yieldPermit(): void {
    if (this.#state !== "working" || this.#queue.holdsWhileIdle) return;
    this.#state = "idle";
    this.#queue.scheduler.release(this);
  }

  refuse(reason: string): void {
    this.close();
    this.#report({ type: "unavailable", reason });
  }

  #replayTo(): number {
    return "replayTo" in this.#open.task ? this.#open.task.replayTo : 0;
  }

  #acquire(resuming: boolean): void {
    this.#state = "waiting";
    this.#queue.scheduler.acquire(this, resuming);
    if (this.#state !== "waiting") return;
    this.#cancelQueuedReport = this.#queue.timers.after(QUEUED_AFTER_MS, () => {
      this.#report({ type: "queued", reason: this.#whyQueued() });
      this.#queue.onContention();
    });
  }

  #whyQueued(): string {
    const { scheduler, permitName } = this.#queue;
    if (scheduler.hasBacklog(this.tenant))
      return "The tenant's other runs have large outputs that are still being stored.";
    const quota = scheduler.quotaReached(this.tenant);
    return quota === undefined
      ? `The runner is busy: tenants are taking turns at its ${scheduler.capacity} ${permitName}.`
      : `The tenant is at its quota of ${quota} executing runs.`;
  }

  #forceAcquire(): void {
    this.#queue.scheduler.forceAcquire(this);
    this.onGranted();
  }

  #setBacklog(bytes: number): void {
    if (bytes === this.#backlogBytes) return;
    this.#backlogBytes = bytes;
    this.#queue.scheduler.setBacklog(this, bytes);
  }

  #feedHeldEntries(): void {
    const held = this.#heldEntries;
    this.#heldEntries = [];
    for (const entries of held) this.#handle?.feed(entries);
  }

  #observe(report: Report): void {
    if (this.#state === "over") return;
    if (attemptBegunBy(report)) {
      this.#runningAttempts++;
      this.#queue.unanswered.delete(this);
    } else if ((report.type === "result" && --this.#runningAttempts === 0) || report.type === "return") {
      this.#queue.unanswered.set(this, performance.now());
    }
    const bytes = "outcome" in report ? reportBytes(report) : 0;
    if (bytes > SMALL_OUTPUT_BYTES) this.#setBacklog(this.#backlogBytes + bytes);
    if (isFinal(report)) this.close();
    else if (report.type === "idle" && report.seen >= this.#wakingSeq) this.yieldPermit();
    // A stalled body may be waiting for a lock whose holder needs the permit.
    else if (report.type === "queued" && report.stalled) this.yieldPermit();
    // A body that is woken by an ordinary promise goes on without waiting for a permit.
    else if (report.type === "start" && this.#state !== "working") this.#forceAcquire();
    this.#report(report);
  }
}

const CANCELLED = { status: "cancelled" } as const;

function wakesBody({ type }: FedEntry): boolean {
  return type !== "start" && type !== "backoff";
}
