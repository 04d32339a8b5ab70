import type { Report, Task } from "@stepwell/sdk/wire";

/** The attempt that a report starts in its own process, if it starts one. */
export function attemptBegunBy(report: Report): { key: string; timeoutMs: number } | undefined {
  if (report.type !== "start" || !("attempt" in report.spec) || report.spec.remote) return undefined;
  return { key: report.key, timeoutMs: report.spec.timeoutMs };
}

/** One execution in a tenant process, as the supervisor follows it from its reports. */
export class Guest {
  readonly report: (report: Report) => void;
  readonly task: Task["type"];
  /** The attempts whose functions are running, and when each times out, by `performance.now()`. */
  readonly attempts = new Map<string, number>();
  /** It began an attempt that its retiring process will not run. Whatever it does from there on is left to replay. */
  #frozen = false;

  constructor(report: (report: Report) => void, task: Task["type"]) {
    this.report = report;
    this.task = task;
  }

  /** Notes what a report says of attempts, and says whether to pass it on. */
  follow(report: Report, retiring: boolean): boolean {
    const begun = attemptBegunBy(report);
    if (begun && retiring) this.#frozen = true;
    else if (begun) this.attempts.set(begun.key, performance.now() + begun.timeoutMs);
    const wanted = !this.#frozen || ("key" in report && this.attempts.has(report.key ?? ""));
    if (report.type === "result") this.attempts.delete(report.key);
    return wanted;
  }
}
