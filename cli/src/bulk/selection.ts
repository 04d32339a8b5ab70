import type { Job, JobAction, RunFilter } from "@stepwell/sdk/api";
import type { Command } from "commander";
import type { Cli } from "../command.ts";
import { type Api, connect } from "../connection/api.ts";
import { UsageError } from "../errors.ts";
import { type FilterOptions, filterOf, filterOptions, isEmpty } from "../input/filter.ts";
import { plural } from "../terminal/format.ts";
import { confirm } from "../terminal/prompt.ts";
import { dim } from "../terminal/style.ts";
import { describeJob, followJob } from "./job.ts";

export interface SelectionOptions extends FilterOptions {
  all?: boolean;
  yes?: boolean;
  dryRun?: boolean;
  /** The version that runs go to. */
  to?: string;
}

/**
 * Makes a command act on one run, with `actOnOne`, or on many as a job, which shows the count and asks first.
 * Options that the command already has, but for `--to`, apply to one run only.
 */
export function selectRuns<Options>(
  command: Command,
  cli: Cli,
  action: JobAction,
  actOnOne: (api: Api, runId: string, options: Options & SelectionOptions) => Promise<void>,
): void {
  const singleRunOptions = command.options.filter(({ long }) => long !== "--to");
  command
    .argument("[runs...]", "run ids; or choose runs by the filters, or --all")
    .optionsGroup("For many runs:")
    .option("--all", "every run that this applies to")
    .option("--dry-run", "show the count, and do nothing")
    .option("-y, --yes", "do not ask");
  filterOptions(command).action((runIds: string[], options: Options & SelectionOptions) => {
    const filter = filterOf(options);
    const [first] = runIds;
    if (first === undefined && isEmpty(filter) && !options.all) {
      throw new UsageError(`Name the runs to ${action}: give their ids, filters such as --workflow ID, or --all.`);
    }
    if (first !== undefined && options.all) throw new UsageError("Give run ids or --all, not both.");
    if (first !== undefined && runIds.length === 1 && isEmpty(filter) && !options.dryRun) {
      return actOnOne(connect(cli), first, options);
    }
    const misplaced = singleRunOptions.find((option) => command.getOptionValue(option.attributeName()) !== undefined);
    if (misplaced) throw new UsageError(`${misplaced.long} applies to one run. Give one id and no filter.`);
    return actOnMany(cli, action, { ...filter, runId: first === undefined ? undefined : runIds }, options);
  });
}

async function actOnMany(cli: Cli, action: JobAction, filter: RunFilter, options: SelectionOptions): Promise<void> {
  const { terminal } = cli;
  const api = connect(cli);
  const preview = await api.post<Job>("/api/jobs", { action, filter, workflowVersion: options.to, dryRun: true });
  const { total, sample, workflowVersion, createdAt } = preview;
  if (total === 0) return terminal.result(preview, () => `There is no run to ${action}.`);

  const target = workflowVersion === null ? "" : ` ${action === "migrate" ? "to" : "on"} version ${workflowVersion}`;
  const what = `${action} ${plural(total, "run")}${target}`;
  const some = dim([...sample, ...(total > sample.length ? ["…"] : [])].map((id) => `  ${id}`).join("\n"));
  if (options.dryRun) return terminal.result(preview, () => `This would ${what}:\n${some}`);
  if (!options.yes) terminal.note(some);
  await confirm(`${what[0]?.toUpperCase()}${what.slice(1)}?`, options.yes);

  // Runs created, and versions deployed, while the question was open are not what was agreed to.
  const agreed = { ...filter, until: Math.min(filter.until ?? Number.POSITIVE_INFINITY, createdAt + 1) };
  const started = await api.post<Job>("/api/jobs", {
    action,
    filter: agreed,
    workflowVersion: workflowVersion ?? undefined,
  });
  const job = await followJob(api, terminal, started);
  if (job.status === "cancelled") process.exitCode = 1;
  terminal.result(job, () => describeJob(job));
}
