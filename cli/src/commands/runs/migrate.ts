import type { Compatibility } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { selectRuns } from "../../bulk/selection.ts";
import { type Cli, examples } from "../../cli.ts";
import { path } from "../../connection/api.ts";
import { describeDivergence } from "../../watching/describe.ts";

export function define(command: Command, cli: Cli): void {
  command
    .description("Move unfinished runs to another version, if their journals replay on it")
    .option("--to <version>", "a deployment other than the current one");
  selectRuns(command, cli, "migrate", async (api, runId, { to }) => {
    const result = await api.post<Compatibility>(path`/api/runs/${runId}/migrate`, { workflowVersion: to });
    if (!result.compatible) process.exitCode = 1;
    cli.terminal.result(result, () =>
      result.compatible
        ? `Run ${runId} is now on ${to ?? "the current version"}.`
        : `Run ${runId} stays on its version. It would ${describeDivergence(result)}`,
    );
  });
  examples(command, "deploy --check && stepwell runs migrate --all", "runs migrate RUN --to VERSION");
}
