import type { TriggeredRun } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { selectRuns } from "../../bulk/selection.ts";
import { type Cli, examples } from "../../cli.ts";
import { path } from "../../connection/api.ts";
import { reportStarted, type WaitOptions } from "../../watching/follow.ts";
import { waitOptions } from "../../watching/options.ts";

export function define(command: Command, cli: Cli): void {
  command
    .description("Start ended runs again from the beginning, with the same input")
    .option("--to <version>", "a deployment other than the current one");
  selectRuns<WaitOptions>(waitOptions(command), cli, "retrigger", async (api, runId, options) => {
    const run = await api.post<TriggeredRun>(path`/api/runs/${runId}/retrigger`, { workflowVersion: options.to });
    await reportStarted(api, cli.terminal, run, options);
  });
  examples(command, "runs retrigger RUN --wait", "runs retrigger --status failed --since 1h");
}
