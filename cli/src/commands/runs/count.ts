import type { StatusCounts } from "@stepwell/sdk/api";
import { runStatus } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { type Cli, examples } from "../../cli.ts";
import { connect } from "../../connection/api.ts";
import { type FilterOptions, filterOf, filterOptions, queryOf } from "../../input/filter.ts";
import { columns } from "../../terminal/table.ts";
import { describeStatus } from "../../watching/describe.ts";

export function define(command: Command, cli: Cli): void {
  filterOptions(command.description("Count runs by status")).action((options: FilterOptions) => count(cli, options));
  examples(command, "runs count --workflow process-order --since 1d");
}

async function count(cli: Cli, filters: FilterOptions): Promise<void> {
  const result = await connect(cli).get<StatusCounts>("/api/stats/counts", queryOf(filterOf(filters)));
  const rows = runStatus.options.map((status) => [describeStatus(status), String(result.counts[status])]);
  const total = result.capped ? `${result.total} or more: only the newest were counted` : String(result.total);
  cli.terminal.result(result, () => columns([...rows, ["total", total]]));
}
