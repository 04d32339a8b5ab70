import type { StatusCounts } from "@stepwell/sdk/api";
import { type RunPage, runStatus } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { type Cli, examples } from "../../command.ts";
import { connect } from "../../connection/api.ts";
import { type FilterOptions, filterOptions, queryOf } from "../../input/filter.ts";
import { type PageOptions, pageOptions, showPage } from "../../input/paging.ts";
import { clip, formatRelative } from "../../terminal/format.ts";
import { columns } from "../../terminal/table.ts";
import { describeStatus, detailOf, elapsed } from "../../watching/describe.ts";

export function defineList(command: Command, cli: Cli): void {
  pageOptions(command.description("List runs, newest first").alias("ls"));
  filterOptions(command).action(async ({ limit, cursor, ...filters }: FilterOptions & PageOptions) => {
    const page = await connect(cli).get<RunPage>("/api/runs", { ...queryOf(filters), limit, cursor });
    showPage(cli.terminal, page, page.runs, "No runs match.", {
      run: (run) => run.id,
      workflow: (run) => run.workflowId,
      status: (run) => describeStatus(run.status),
      created: (run) => formatRelative(run.createdAt),
      took: elapsed,
      detail: (run) => clip(detailOf(run), 120),
    });
  });
  examples(command, "runs list --status failed --since 1h", "runs list --workflow process-order --label customer=acme");
}

export function defineCount(command: Command, cli: Cli): void {
  command.description("Count runs by status");
  filterOptions(command).action(async (filters: FilterOptions) => {
    const result = await connect(cli).get<StatusCounts>("/api/stats/counts", queryOf(filters));
    const rows = runStatus.options.map((status) => [describeStatus(status), String(result.counts[status])]);
    const total = result.capped ? `${result.total} or more: only the newest were counted` : String(result.total);
    cli.terminal.result(result, () => columns([...rows, ["total", total]]));
  });
  examples(command, "runs count --workflow process-order --since 1d");
}
