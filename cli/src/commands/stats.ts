import type { FailureList, QueueDepth, RunSeries, SeriesPoint } from "@stepwell/sdk/api";
import type { Command } from "commander";
import { type Cli, examples } from "../command.ts";
import { connect } from "../connection/api.ts";
import { type FilterOptions, filterOptions, queryOf } from "../input/filter.ts";
import { duration, pointInTime } from "../input/parsers.ts";
import { clip, formatDuration, formatRelative, formatTime } from "../terminal/format.ts";
import { dim } from "../terminal/style.ts";
import { showTable, table } from "../terminal/table.ts";
import { describeError } from "../watching/describe.ts";

type SeriesOptions = { workflow?: string; since?: number; until?: number; interval?: number };

const SPARK_WIDTH = 24;

export function define(command: Command, cli: Cli): void {
  command
    .command("summary", { isDefault: true })
    .description("Volume, failures and durations by workflow; --json has the time series")
    .option("--workflow <id>", "only this one")
    .option("--since <time>", "a duration ago (2h) or a date (2027-03-14)", pointInTime)
    .option("--until <time>", "likewise", pointInTime)
    .option("--interval <duration>", "the length of a point of the series", duration)
    .action((options: SeriesOptions) => summary(cli, options));
  command
    .command("queues")
    .description("Unfinished runs by workflow")
    .action(() => queues(cli));
  filterOptions(command.command("failures").description("Failed runs, grouped by error")).action(
    (options: FilterOptions) => failures(cli, options),
  );
  examples(command, "stats --since 7d", "stats failures --since 1d", "runs resume --failure ID");
}

async function summary(cli: Cli, { workflow, ...query }: SeriesOptions): Promise<void> {
  const series = await connect(cli).get<RunSeries>("/api/stats/series", { ...query, workflowId: workflow });
  const time = (ms: number | null): string => (ms === null ? "" : formatDuration(ms));
  cli.terminal.result(series, () => {
    const rows = table(series.workflows, "No runs.", {
      workflow: ({ workflowId }) => workflowId,
      created: ({ total }) => total.created,
      completed: ({ total }) => total.completed,
      failed: ({ total }) => total.failed,
      cancelled: ({ total }) => total.cancelled,
      p50: ({ total }) => time(total.p50Ms),
      p95: ({ total }) => time(total.p95Ms),
      volume: ({ points }) => sparkline(series, points),
    });
    return `${dim(`From ${formatTime(series.since)} to ${formatTime(series.until)}`)}\n${rows}`;
  });
}

function sparkline({ since, until, points: all }: RunSeries, points: SeriesPoint[]): string {
  const sums = Array.from({ length: Math.min(SPARK_WIDTH, all.length) }, () => 0);
  for (const { at, created } of points) {
    const cell = Math.min(sums.length - 1, Math.max(0, Math.floor((sums.length * (at - since)) / (until - since))));
    sums[cell] = (sums[cell] ?? 0) + created;
  }
  const most = Math.max(1, ...sums);
  return sums.map((sum) => "·▁▂▃▄▅▆▇█"[Math.ceil((8 * sum) / most)]).join("");
}

async function queues(cli: Cli): Promise<void> {
  const result = await connect(cli).get<{ queues: QueueDepth[] }>("/api/stats/queues");
  showTable(cli.terminal, result, result.queues, "No unfinished runs.", {
    workflow: ({ workflowId }) => workflowId,
    queued: ({ queued }) => queued,
    running: ({ running }) => running,
    waiting: ({ waiting }) => waiting,
    stopping: ({ stopping }) => stopping,
    "oldest queued": ({ oldestQueuedAt }) => oldestQueuedAt && formatRelative(oldestQueuedAt),
  });
}

async function failures(cli: Cli, filters: FilterOptions): Promise<void> {
  const result = await connect(cli).get<FailureList>("/api/stats/failures", queryOf(filters));
  showTable(cli.terminal, result, result.failures, "No failures.", {
    failure: ({ id }) => id,
    workflow: ({ workflowId }) => workflowId,
    runs: ({ count }) => `${count}${result.capped ? "+" : ""}`,
    last: ({ lastAt }) => formatRelative(lastAt),
    step: ({ error }) => error.step,
    error: ({ error }) => clip(describeError(error), 70),
  });
}
