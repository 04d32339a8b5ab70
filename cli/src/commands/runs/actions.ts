// The subcommands of `runs` that change runs. Those that call `selectRuns` act on one run, or on many as a job.
import type { Compatibility, Run, TriggeredRun } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { selectRuns } from "../../bulk/selection.ts";
import { type Cli, examples } from "../../command.ts";
import { connect, path } from "../../connection/api.ts";
import { type PayloadOptions, payloadOptions, readJsonOption, readPayload } from "../../input/json.ts";
import { describeDivergence, describeStatus } from "../../watching/describe.ts";
import { reportStarted, type WaitOptions, waitOptions } from "../../watching/follow.ts";

export function defineCancel(command: Command, cli: Cli): void {
  command.description("Stop runs and run their compensations").option("--reason <text>", "kept as the run's error");
  selectRuns<{ reason?: string }>(command, cli, "cancel", async (api, runId, { reason }) => {
    const run = await api.post<Run>(path`/api/runs/${runId}/cancel`, { reason });
    cli.terminal.result(run, () => `Run ${run.id} is ${describeStatus(run.status)}.`);
  });
  examples(command, "runs cancel RUN", "runs cancel --workflow import-csv --status queued");
}

export function defineRetrigger(command: Command, cli: Cli): void {
  command
    .description("Start ended runs again from the beginning, with the same input")
    .option("--to <version>", "a deployment other than the current one");
  selectRuns<WaitOptions>(waitOptions(command), cli, "retrigger", async (api, runId, options) => {
    const run = await api.post<TriggeredRun>(path`/api/runs/${runId}/retrigger`, { workflowVersion: options.to });
    await reportStarted(api, cli.terminal, run, options);
  });
  examples(command, "runs retrigger RUN --wait", "runs retrigger --status failed --since 1h");
}

interface ResumeOptions extends WaitOptions {
  from?: string;
  input?: string;
  inputFile?: string;
  seed?: string;
  seedFile?: string;
  as?: string;
  runId?: string;
  force?: boolean;
}

export function defineResume(command: Command, cli: Cli): void {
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
  selectRuns<ResumeOptions>(waitOptions(command), cli, "resume", async (api, runId, options) => {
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

export function defineMigrate(command: Command, cli: Cli): void {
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

export function defineDelete(command: Command, cli: Cli): void {
  command.description("Delete runs that have ended").alias("rm");
  selectRuns(command, cli, "delete", async (api, runId) => {
    cli.terminal.result(await api.delete(path`/api/runs/${runId}`), () => `Deleted run ${runId}.`);
  });
  examples(command, "runs delete RUN", "runs delete --label customer=acme --dry-run");
}

export function defineComplete(command: Command, cli: Cli): void {
  command.description("Complete a token that a run waits for").argument("<run>").argument("<token>", "its id");
  payloadOptions(command).action(async (runId: string, tokenId: string, options: PayloadOptions) => {
    const payload = await readPayload(options);
    const answer = await connect(cli).post(path`/api/runs/${runId}/tokens/${tokenId}`, { payload });
    cli.terminal.result(answer, () => `Completed the token of run ${runId}.`);
  });
  examples(command, `runs complete RUN TOKEN --payload '{"approved":true}'`);
}
