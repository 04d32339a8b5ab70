import type { Report } from "@stepwell/sdk/wire";
import type { ProcessCredit } from "./process-credit.ts";
import { reportBytes } from "./report-bytes.ts";

/** How much an execution may report before it needs more credit. It asks when half is spent. */
export const CREDIT_BYTES = 1024 * 1024;
/** A larger report also needs room in its process's window, which it takes until the credit that it asks for comes. */
export const LARGE_REPORT_BYTES = CREDIT_BYTES / 2;

/**
 * Calls `grant` once little of what the execution has reported is still to be stored, which may be at once. An execution
 * has one request open at a time. The request names no amount, so masking or dropping a report cannot lose credit.
 */
export type AskForCredit = (grant: () => void) => void;

/** Whether nothing is lost by sending this report a little later. */
export function canWait(report: Report): boolean {
  if (report.type === "input") return report.value === undefined;
  if (report.type !== "start") return false;
  const { spec } = report;
  return (spec.kind === "step" || spec.kind === "compensation") && !spec.remote;
}

/**
 * Passes an execution's reports on while it has credit, and holds the rest in order. So output that comes faster than it
 * is stored waits in the tenant's own memory, and delays no other execution.
 */
export class ReportGate {
  readonly #send: (report: Report) => void;
  readonly #ask: AskForCredit | undefined;
  readonly #shared: ProcessCredit;
  /** Reports, and the callbacks that wait for the reports before them. Those before `#next` have left. */
  #held: Array<Report | (() => void) | undefined> = [];
  #next = 0;
  #credit = CREDIT_BYTES;
  #isAsking = false;
  #isDraining = false;
  #isClosed = false;
  #onRoom: Array<() => void> = [];

  /** Without `ask`, nothing is held. */
  constructor(send: (report: Report) => void, ask: AskForCredit | undefined, shared: ProcessCredit) {
    this.#send = send;
    this.#ask = ask;
    this.#shared = shared;
  }

  /** Whether a report would be passed on at once. */
  get hasRoom(): boolean {
    return this.#held.length === 0 && this.#credit > 0;
  }

  report(report: Report): void {
    if (this.#isClosed) return;
    if (this.#held.length === 0 && this.#mayPass(report)) {
      this.#pass(report);
      return;
    }
    this.#held.push(report);
    this.#shared.holdableBytes -= heldBytes(report);
    this.#drain();
  }

  /** Calls `fn` once every report so far has been passed on. */
  afterReports(fn: () => void): void {
    if (this.#held.length === 0) fn();
    else this.#held.push(fn);
  }

  /** Calls `fn` once there is room, unless the gate is closed first. */
  whenRoom(fn: () => void): void {
    if (this.hasRoom) fn();
    else this.#onRoom.push(fn);
  }

  /** Drops what is held. */
  close(): void {
    this.#isClosed = true;
    for (const item of this.#held) if (typeof item === "object") this.#shared.holdableBytes += heldBytes(item);
    this.#held = [];
    this.#onRoom = [];
    this.#shared.release(this);
  }

  #mayPass(report: Report): boolean {
    if (this.#credit <= 0) return false;
    return !this.#ask || reportBytes(report) <= LARGE_REPORT_BYTES || this.#shared.hasRoom(this.#retry);
  }

  readonly #retry = (): void => this.#drain();

  #pass(report: Report): void {
    this.#send(report);
    if (!this.#ask) return;
    const bytes = reportBytes(report);
    this.#credit -= bytes;
    if (bytes > LARGE_REPORT_BYTES) this.#shared.spend(this, bytes);
    this.#askIfLow();
  }

  #askIfLow(): void {
    if (this.#isAsking || this.#isClosed || this.#credit > CREDIT_BYTES / 2) return;
    const spent = CREDIT_BYTES - this.#credit;
    this.#isAsking = true;
    this.#ask?.(() => {
      this.#isAsking = false;
      this.#credit += spent;
      this.#shared.release(this);
      this.#askIfLow();
      this.#drain();
    });
  }

  /** Once the process may hold no more, reports leave without credit, and the service's own limits apply to them. */
  #drain(): void {
    if (this.#isDraining) return;
    this.#isDraining = true;
    for (let item = this.#held[this.#next]; item; item = this.#held[this.#next]) {
      if (typeof item === "object" && this.#shared.holdableBytes >= 0 && !this.#mayPass(item)) break;
      this.#held[this.#next++] = undefined;
      if (typeof item === "function") item();
      else {
        this.#shared.holdableBytes += heldBytes(item);
        this.#pass(item);
      }
    }
    if (this.#next * 2 >= this.#held.length) {
      this.#held = this.#held.slice(this.#next);
      this.#next = 0;
    }
    this.#isDraining = false;
    if (this.hasRoom) for (const fn of this.#onRoom.splice(0)) fn();
  }
}

/** The execution keeps an outcome until it is stored anyway, so passing it on would free nothing. */
function heldBytes(report: Report): number {
  return "outcome" in report ? 0 : reportBytes(report);
}
