import { overLimit } from "@stepwell/sdk/values";
import type { Report } from "@stepwell/sdk/wire";
import { reportBytes } from "../executor/report-bytes.ts";
import { type AskForCredit, CREDIT_BYTES } from "../executor/report-gate.ts";

const MiB = 1024 * 1024;

/** Only an execution that reports without credit has this much waiting. Its log lines are dropped so that results still fit. */
const SHED_BYTES = 64 * MiB;
const MAX_KEPT_BYTES = 512 * MiB;

/** How long a step's `start` waits for a report to travel with. A quick step then costs one message and one commit. */
export const START_DELAY_MS = 10;

/** Ends work that was still waiting to begin when its run actor went out of reach. */
export const HANDED_BACK: Report = { type: "unavailable", reason: "The runner lost the server before the work began." };

/** Whether a launcher reports nothing after this. */
export function isFinal({ type }: Report): boolean {
  return type === "crashed" || type === "unavailable" || type === "broken";
}

/** The reports of one execution, numbered from 1, each kept until the orchestrator has stored it. */
export class ReportLog {
  #kept: Report[] = [];
  #acknowledged = 0;
  #bytes = 0;
  #shedding = false;
  #grant: (() => void) | undefined;

  get acknowledged(): number {
    return this.#acknowledged;
  }

  /** The number of the newest report. */
  get last(): number {
    return this.#acknowledged + this.#kept.length;
  }

  get bytes(): number {
    return this.#bytes;
  }

  /** Returns what was kept: the report, a `crashed` in its place if too much is waiting, or nothing. */
  add(report: Report): Report | undefined {
    const kept = this.#bytes < SHED_BYTES ? report : this.#underPressure(report);
    if (!kept) return undefined;
    this.#kept.push(kept);
    this.#bytes += reportBytes(kept);
    return kept;
  }

  acknowledge(upTo: number): void {
    if (upTo <= this.#acknowledged) return;
    const stored = this.#kept.splice(0, upTo - this.#acknowledged);
    this.#acknowledged += stored.length;
    for (const report of stored) this.#bytes -= reportBytes(report);
    if (this.#kept.length === 0) this.#shedding = false;
    this.#grantIfRoom();
  }

  readonly askForCredit: AskForCredit = (grant) => {
    this.#grant = grant;
    this.#grantIfRoom();
  };

  /** The reports that follow number `after`, up to about `maxBytes`. A larger report travels alone. */
  batchAfter(after: number, maxBytes: number): { reports: Report[]; bytes: number } {
    const reports: Report[] = [];
    let bytes = 0;
    for (let index = Math.max(0, after - this.#acknowledged); ; index++) {
      const report = this.#kept[index];
      if (!report) return { reports, bytes };
      const size = reportBytes(report);
      if (bytes + size > maxBytes && reports.length > 0) return { reports, bytes };
      reports.push(report);
      bytes += size;
    }
  }

  #grantIfRoom(): void {
    const grant = this.#grant;
    if (!grant || this.#bytes > CREDIT_BYTES / 2) return;
    this.#grant = undefined;
    grant();
  }

  #underPressure(report: Report): Report | undefined {
    if (report.type === "log") {
      if (this.#shedding) return undefined;
      this.#shedding = true;
      return { ...report, level: "warn", message: "Lines were dropped: they came faster than they can be stored." };
    }
    if (this.#bytes < MAX_KEPT_BYTES || isFinal(report)) return report;
    return { type: "crashed", reason: overLimit("Output not yet stored", this.#bytes, MAX_KEPT_BYTES, "bytes") };
  }
}
