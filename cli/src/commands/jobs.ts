import type { Job } from "@stepwell/sdk/api";
import type { Command } from "commander";
import { describeJob, followJob } from "../bulk/job.ts";
import { type Cli, examples, listCommand } from "../command.ts";
import { connect, path } from "../connection/api.ts";
import { formatRelative } from "../terminal/format.ts";
import { showTable } from "../terminal/table.ts";

export function define(command: Command, cli: Cli): void {
  listCommand(command, "List the latest bulk actions").action(async () => {
    const result = await connect(cli).get<{ jobs: Job[] }>("/api/jobs");
    showTable(cli.terminal, result, result.jobs, "No bulk actions yet.", {
      job: ({ id }) => id,
      action: ({ action }) => action,
      status: ({ status }) => status,
      done: ({ succeeded, total }) => `${succeeded}/${total}`,
      skipped: ({ skipped }) => skipped,
      created: ({ createdAt }) => formatRelative(createdAt),
    });
  });
  command
    .command("show <job>")
    .description("Show what a job has done")
    .option("-w, --wait", "follow it to its end")
    .action(async (id: string, { wait }: { wait?: boolean }) => {
      const api = connect(cli);
      const now = await api.get<Job>(path`/api/jobs/${id}`);
      const job = wait ? await followJob(api, cli.terminal, now) : now;
      cli.terminal.result(job, () => describeJob(job));
    });
  command
    .command("cancel <job>")
    .description("Stop a job. What it has done stays done")
    .action(async (id: string) => {
      const job = await connect(cli).post<Job>(path`/api/jobs/${id}/cancel`);
      cli.terminal.result(job, () => describeJob(job));
    });
  examples(command, "jobs", "jobs show JOB --wait");
}
