import type { TriggerBody, TriggeredRun } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { type Cli, examples } from "../command.ts";
import { connect } from "../connection/api.ts";
import { readJsonOption } from "../input/json.ts";
import { duration, integer, pairs, repeated } from "../input/parsers.ts";
import { reportStarted, type WaitOptions, waitOptions } from "../watching/follow.ts";

interface Options extends WaitOptions, Pick<TriggerBody, "runId" | "idempotencyKey" | "concurrencyKey" | "priority"> {
  input?: string;
  inputFile?: string;
  context?: string;
  version?: string;
  label?: Record<string, string>;
  tag?: string[];
  delay?: number;
}

export function define(command: Command, cli: Cli): void {
  command
    .argument("<workflow>", "the workflow's id")
    .option("-i, --input <json>", "the input")
    .option("--input-file <file>", "a JSON file with the input, or - for standard input");
  waitOptions(command)
    .option("--version <version>", "a deployment other than the current one")
    .option("--run-id <id>", "the run's id; a known one gives the existing run")
    .option("--idempotency-key <key>", "a known one gives the existing run")
    .option("--concurrency-key <key>", "in place of the workflow's own")
    .option("--label <name=value>", "(repeatable)", pairs)
    .option("--tag <tag>", "(repeatable)", repeated)
    .option("--context <json>", "what the workflow reads as ctx.context")
    .option("--delay <duration>", "start later", duration)
    .option("--priority <number>", "higher leaves a queue first", integer(-1e9, 1e9))
    .action((workflowId: string, options: Options) => trigger(cli, workflowId, options));
  examples(
    command,
    `trigger hello --input '{"name":"Ada"}' --wait`,
    "trigger import-csv --input-file input.json --label customer=acme",
  );
}

async function trigger(cli: Cli, workflowId: string, options: Options): Promise<void> {
  const { runId, idempotencyKey, concurrencyKey, priority, delay } = options;
  const body: TriggerBody = {
    ...{ workflowId, runId, idempotencyKey, concurrencyKey, priority, delay },
    input: await readJsonOption("input", options.input, options.inputFile),
    context: await readJsonOption("context", options.context),
    workflowVersion: options.version,
    labels: options.label,
    tags: options.tag,
  };
  const api = connect(cli);
  await reportStarted(api, cli.terminal, await api.post<TriggeredRun>("/api/runs", body), options);
}
