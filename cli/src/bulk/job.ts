import type { Job, JobAction } from "@stepwell/sdk/api";
import { type Api, path } from "../connection/api.ts";
import { plural, progressBar } from "../terminal/format.ts";
import { dim } from "../terminal/style.ts";
import { columns, indent } from "../terminal/table.ts";
import type { Terminal } from "../terminal/terminal.ts";

const DONE: Record<JobAction, string> = {
  cancel: "Cancelled",
  retrigger: "Retriggered",
  resume: "Resumed",
  delete: "Deleted",
  migrate: "Migrated",
};

/** Shows a job's progress until it ends. The job runs on the server, and goes on if the CLI exits. */
export async function followJob(api: Api, terminal: Terminal, started: Job): Promise<Job> {
  let job = started;
  while (job.status === "running") {
    terminal.status(
      `${progressBar(job.succeeded + job.skipped, job.total)} ${dim(`To stop: stepwell jobs cancel ${job.id}`)}`,
    );
    job = await api.get(path`/api/jobs/${job.id}`, { wait: "500ms" });
  }
  terminal.status(undefined);
  return job;
}

export function describeJob({ action, status, succeeded, skipped, total, problems, workflowVersion }: Job): string {
  const target = workflowVersion === null ? "" : ` ${action === "migrate" ? "to" : "on"} ${workflowVersion}`;
  const state = { preview: "", running: " So far.", completed: "", cancelled: " The job was stopped." }[status];
  const summary = `${DONE[action]} ${succeeded} of ${plural(total, "run")}${target}.${state}`;
  if (skipped === 0) return summary;
  const rows = problems.map(({ runId, message }) => [runId, message]);
  const more = skipped > problems.length ? `\n  … and ${skipped - problems.length} more` : "";
  return `${summary} Left as they were:\n${indent(columns(rows, { whole: true }))}${more}`;
}
