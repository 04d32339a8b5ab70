import type { Run, RunPage } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { type Cli, examples } from "../../cli.ts";
import { connect } from "../../connection/api.ts";
import { type FilterOptions, filterOf, filterOptions, queryOf } from "../../input/filter.ts";
import { integer } from "../../input/options.ts";
import { clip, formatRelative, shellWord } from "../../terminal/format.ts";
import { dim } from "../../terminal/style.ts";
import { table } from "../../terminal/table.ts";
import { describeError, describeStatus, elapsed } from "../../watching/describe.ts";

interface Options extends FilterOptions {
  limit: number;
  cursor?: string;
}

export function define(command: Command, cli: Cli): void {
  command
    .description("List runs, newest first")
    .alias("ls")
    .option("-n, --limit <count>", "how many", integer(1, 1_000), 50)
    .option("--cursor <cursor>", "go on from an earlier list");
  filterOptions(command).action((options: Options) => list(cli, options));
  examples(command, "runs list --status failed --since 1h", "runs list --workflow process-order --label customer=acme");
}

async function list(cli: Cli, { limit, cursor, ...filters }: Options): Promise<void> {
  const page = await connect(cli).get<RunPage>("/api/runs", { ...queryOf(filterOf(filters)), limit, cursor });
  cli.terminal.result(page, () =>
    table(
      page.runs,
      {
        run: (run) => run.id,
        workflow: (run) => run.workflowId,
        status: (run) => describeStatus(run.status),
        created: (run) => formatRelative(run.createdAt),
        took: elapsed,
        detail: (run) => clip(detailOf(run), 60),
      },
      "No runs match.",
    ),
  );
  if (page.nextCursor && !cli.terminal.json)
    cli.terminal.note(dim(`For more, add --cursor ${shellWord(page.nextCursor)}`));
}

function detailOf({ error, waitingOn, progress, completedAt }: Run): string {
  if (error) return describeError(error);
  if (waitingOn) return waitingOn.message;
  return progress && completedAt === null ? [progress.current, progress.total ?? "?"].join("/") : "";
}
