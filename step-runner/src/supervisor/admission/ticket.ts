import type { JournalEntry, OpenCommand, Report, Timers } from "@stepwell/sdk/wire";
import type { Launched, Launcher } from "../../executor/index.ts";
import { isFinal } from "../../service/index.ts";
import { attemptBegunBy } from "../processes/guest.ts";
import type { Claim, Slots } from "./slots.ts";

/** Saying that a run is queued costs a commit, which a short wait is not worth. */
const QUEUED_AFTER_MS = 250;

/** What the tickets of one queue share. */
export interface Gate {
  inner: Launcher;
  slots: Slots;
  what: string;
  holdsWhileIdle: boolean;
  timers: Timers;
  unlaunched: Set<Ticket>;
  /** Those that have finished their steps and await the engine's answer, and since when. */
  unanswered: Map<Ticket, number>;
  /** A ticket has had to wait. */
  crowded(): void;
}

/** One execution's way through the gate. */
export class Ticket implements Launched, Claim {
  readonly tenant: string;
  readonly quota: number;
  readonly #gate: Gate;
  readonly #open: OpenCommand;
  readonly #report: (report: Report) => void;
  #state: "waiting" | "working" | "idle" | "over" = "waiting";
  #launched: Launched | undefined;
  /** Entries that wait for the slot. */
  #held: JournalEntry[][] = [];
  /** The last entry that gives the body something to do. An `idle` from before it is out of date. */
  #wokenBy = 0;
  #runningAttempts = 0;
  #cancelNotice: (() => void) | undefined;

  constructor(gate: Gate, open: OpenCommand, report: (report: Report) => void) {
    this.tenant = open.workload.scope.tenant;
    this.quota = open.workload.maxExecuting ?? Infinity;
    this.#gate = gate;
    this.#open = open;
    this.#report = report;
    gate.unlaunched.add(this);
    this.#request(false);
  }

  granted(): void {
    this.#state = "working";
    this.#cancelNotice?.();
    this.#gate.unlaunched.delete(this);
    this.#launched ??= this.#gate.inner(this.#open, (report) => this.#observe(report));
    this.#flush();
  }

  feed(entries: JournalEntry[]): void {
    if (this.#state === "over") return;
    const waking = entries.findLast(wakes);
    if (waking) {
      this.#wokenBy = waking.seq;
      this.#gate.unanswered.delete(this);
    }
    if (this.#state === "working" || (this.#state === "idle" && !waking)) {
      this.#launched?.feed(entries);
      return;
    }
    this.#held.push(entries);
    // A cancel must not wait behind the work that it may be meant to clear.
    if (entries.some(({ type, seq }) => type === "stop" && seq > this.#replayTo())) this.#seize();
    else if (this.#state === "idle") this.#request(true);
  }

  abort(): void {
    const { task } = this.#open;
    if (this.#launched) this.#launched.abort();
    else if (task.type === "step" && this.#state !== "over") {
      this.close();
      this.#report({ type: "result", key: task.key, attempt: task.attempt, outcome: CANCELLED, durationMs: 0 });
    }
  }

  close(): void {
    if (this.#state === "over") return;
    this.#state = "over";
    this.#held = [];
    this.#cancelNotice?.();
    this.#gate.unlaunched.delete(this);
    this.#gate.unanswered.delete(this);
    this.#launched?.close();
    this.#gate.slots.release(this);
  }

  /** Gives up the slot until the journal has something for the body. */
  rest(): void {
    if (this.#state !== "working" || this.#gate.holdsWhileIdle) return;
    this.#state = "idle";
    this.#gate.slots.release(this);
  }

  refuse(reason: string): void {
    this.close();
    this.#report({ type: "unavailable", reason });
  }

  #replayTo(): number {
    return "replayTo" in this.#open.task ? this.#open.task.replayTo : 0;
  }

  #request(resuming: boolean): void {
    this.#state = "waiting";
    this.#gate.slots.request(this, resuming);
    if (this.#state !== "waiting") return;
    this.#cancelNotice = this.#gate.timers.after(QUEUED_AFTER_MS, () => {
      this.#report({ type: "queued", reason: this.#whyQueued() });
      this.#gate.crowded();
    });
  }

  #whyQueued(): string {
    const { slots, what } = this.#gate;
    const quota = slots.quotaReached(this.tenant);
    return quota === undefined
      ? `The runner is busy: tenants are taking turns at its ${slots.capacity} ${what}.`
      : `The tenant is at its quota of ${quota} executing runs.`;
  }

  #seize(): void {
    this.#gate.slots.seize(this);
    this.granted();
  }

  #flush(): void {
    const held = this.#held;
    this.#held = [];
    for (const entries of held) this.#launched?.feed(entries);
  }

  #observe(report: Report): void {
    if (this.#state === "over") return;
    if (attemptBegunBy(report)) {
      this.#runningAttempts++;
      this.#gate.unanswered.delete(this);
    } else if ((report.type === "result" && --this.#runningAttempts === 0) || report.type === "return") {
      this.#gate.unanswered.set(this, performance.now());
    }
    if (isFinal(report)) this.close();
    else if (report.type === "idle" && report.seen >= this.#wokenBy) this.rest();
    // A stalled body may be waiting for a lock whose holder needs the slot.
    else if (report.type === "queued" && report.stalled) this.rest();
    // A body that is woken by an ordinary promise goes on without asking.
    else if (report.type === "start" && this.#state !== "working") this.#seize();
    this.#report(report);
  }
}

const CANCELLED = { status: "cancelled" } as const;

function wakes({ type }: JournalEntry): boolean {
  return type !== "start" && type !== "backoff";
}
