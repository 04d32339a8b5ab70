import type { Report, Task } from "@stepwell/sdk/wire";
import type { AskForCredit } from "../../executor/index.ts";

/** The attempt that a report starts in its own process, if it starts one. */
export function attemptBegunBy(report: Report): { key: string; timeoutMs: number } | undefined {
  if (report.type !== "start" || !("attempt" in report.spec) || report.spec.remote) return undefined;
  return { key: report.key, timeoutMs: report.spec.timeoutMs };
}

/** One execution in a tenant process, as the supervisor follows it from its reports. */
export class HostedExecution {
  readonly report: (report: Report) => void;
  readonly task: Task["type"];
  /** The attempts whose functions are running, and when each times out, by `performance.now()`. */
  readonly attempts = new Map<string, number>();
  /** The attempt that began last, and when. */
  latest: { key: string; at: number } | undefined;
  /** An attempt was reported that the retiring process will not run. Only running attempts may still report. */
  #frozen = false;
  readonly #askForCredit: AskForCredit | undefined;
  #hasReportedSinceAsking = false;

  constructor(report: (report: Report) => void, task: Task["type"], askForCredit?: AskForCredit) {
    this.report = report;
    this.task = task;
    this.#askForCredit = askForCredit;
  }

  /** An executor reports between two requests. Others get no answer, which a process could leave unread without end. */
  askForCredit(grant: () => void): void {
    if (!this.#hasReportedSinceAsking) return;
    this.#hasReportedSinceAsking = false;
    if (this.#askForCredit) this.#askForCredit(grant);
    else grant();
  }

  extendTimeouts(ms: number): void {
    for (const [key, deadline] of this.attempts) this.attempts.set(key, deadline + ms);
  }

  /** Updates `attempts` from a report, and returns whether to pass the report on. */
  track(report: Report, retiring: boolean): boolean {
    this.#hasReportedSinceAsking = true;
    const begun = attemptBegunBy(report);
    if (begun && retiring) this.#frozen = true;
    else if (begun) {
      this.latest = { key: begun.key, at: performance.now() };
      this.attempts.set(begun.key, this.latest.at + begun.timeoutMs);
    }
    const wanted = !this.#frozen || ("key" in report && this.attempts.has(report.key ?? ""));
    if (report.type === "result") this.attempts.delete(report.key);
    return wanted;
  }
}

/** Of the executions' latest attempts, the one that began last, after `since`, and is still running. */
export function lastBegun<T extends Pick<HostedExecution, "attempts" | "latest">>(
  executions: T[],
  since = -Infinity,
): { execution: T; key: string } | undefined {
  let found: { execution: T; key: string } | undefined;
  let foundAt = since;
  for (const execution of executions) {
    const { latest, attempts } = execution;
    if (!latest || latest.at < foundAt || !attempts.has(latest.key)) continue;
    found = { execution, key: latest.key };
    foundAt = latest.at;
  }
  return found;
}
