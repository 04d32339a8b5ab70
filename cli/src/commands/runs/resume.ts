import type { TriggeredRun } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { selectRuns } from "../../bulk/selection.ts";
import { type Cli, examples } from "../../cli.ts";
import { path } from "../../connection/api.ts";
import { readJsonOption } from "../../input/json.ts";
import { reportStarted, type WaitOptions } from "../../watching/follow.ts";
import { waitOptions } from "../../watching/options.ts";

interface Options extends WaitOptions {
  from?: string;
  input?: string;
  inputFile?: string;
  seed?: string;
  seedFile?: string;
  as?: string;
  runId?: string;
  force?: boolean;
}

export function define(command: Command, cli: Cli): void {
  command
    .description("Go on from where failed or cancelled runs stopped, keeping what they recorded")
    .option("--to <version>", "a deployment other than the current one")
    .option("--from <step>", "the first step to run again (default: the one that failed)")
    .option("-i, --input <json>", "a new input")
    .option("--input-file <file>", "a JSON file with a new input")
    .option("--seed <json>", "step addresses, and the outputs to record for them")
    .option("--seed-file <file>", "a JSON file with those")
    .option("--as <workflow>", "the workflow, for a run that this server does not know")
    .option("--run-id <id>", "the new run's id")
    .option("--force", "even if it was resumed before");
  selectRuns<Options>(waitOptions(command), cli, "resume", async (api, runId, options) => {
    const run = await api.post<TriggeredRun>(path`/api/runs/${runId}/resume`, {
      input: await readJsonOption("input", options.input, options.inputFile),
      seedResults: await readJsonOption("seed", options.seed, options.seedFile),
      resumeFromStep: options.from,
      workflowId: options.as,
      workflowVersion: options.to,
      runId: options.runId,
      force: options.force,
    });
    await reportStarted(api, cli.terminal, run, options);
  });
  examples(
    command,
    "runs resume RUN --wait",
    "runs resume RUN --from 'charge#2'",
    "runs resume --workflow sync --since 1d",
  );
}
