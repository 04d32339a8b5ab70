import type { Run } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { selectRuns } from "../../bulk/selection.ts";
import { type Cli, examples } from "../../cli.ts";
import { path } from "../../connection/api.ts";
import { describeStatus } from "../../watching/describe.ts";

export function define(command: Command, cli: Cli): void {
  command.description("Stop runs and run their compensations").option("--reason <text>", "kept as the run's error");
  selectRuns<{ reason?: string }>(command, cli, "cancel", async (api, runId, { reason }) => {
    const run = await api.post<Run>(path`/api/runs/${runId}/cancel`, { reason });
    cli.terminal.result(run, () => `Run ${run.id} is ${describeStatus(run.status)}.`);
  });
  examples(command, "runs cancel RUN", "runs cancel --workflow import-csv --status queued");
}
