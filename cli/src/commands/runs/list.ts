import type { RunPage } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { type Cli, examples } from "../../cli.ts";
import { connect } from "../../connection/api.ts";
import { type FilterOptions, filterOf, filterOptions, queryOf } from "../../input/filter.ts";
import { type PageOptions, pageOptions, showPage } from "../../input/paging.ts";
import { clip, formatRelative } from "../../terminal/format.ts";
import { table } from "../../terminal/table.ts";
import { describeStatus, detailOf, elapsed } from "../../watching/describe.ts";

type Options = FilterOptions & PageOptions;

export function define(command: Command, cli: Cli): void {
  pageOptions(command.description("List runs, newest first").alias("ls"));
  filterOptions(command).action((options: Options) => list(cli, options));
  examples(command, "runs list --status failed --since 1h", "runs list --workflow process-order --label customer=acme");
}

async function list(cli: Cli, { limit, cursor, ...filters }: Options): Promise<void> {
  const page = await connect(cli).get<RunPage>("/api/runs", { ...queryOf(filterOf(filters)), limit, cursor });
  showPage(cli.terminal, page, () =>
    table(
      page.runs,
      {
        run: (run) => run.id,
        workflow: (run) => run.workflowId,
        status: (run) => describeStatus(run.status),
        created: (run) => formatRelative(run.createdAt),
        took: elapsed,
        detail: (run) => clip(detailOf(run), 120),
      },
      "No runs match.",
    ),
  );
}
