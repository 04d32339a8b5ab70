import type { Command } from "commander";
import { selectRuns } from "../../bulk/selection.ts";
import { type Cli, examples } from "../../cli.ts";
import { path } from "../../connection/api.ts";

export function define(command: Command, cli: Cli): void {
  command.description("Delete runs that have ended").alias("rm");
  selectRuns(command, cli, "delete", async (api, runId) => {
    cli.terminal.result(await api.delete(path`/api/runs/${runId}`), () => `Deleted run ${runId}.`);
  });
  examples(command, "runs delete RUN", "runs delete --label customer=acme --dry-run");
}
