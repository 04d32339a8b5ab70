import { existsSync } from "node:fs";
import type { ReplaySeed, RunJournal } from "@stepwell/sdk/api";
import { toEncoded, toFields } from "@stepwell/sdk/values";
import { compatibility, keyOf, type Run } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { type BundleOptions, bundleProject } from "../bundling/bundler.ts";
import { bundleOptions } from "../bundling/options.ts";
import { type Cli, examples } from "../command.ts";
import { connect, path } from "../connection/api.ts";
import { CliError } from "../errors.ts";
import { readDotenv } from "../input/dotenv.ts";
import { integer } from "../input/parsers.ts";
import { type LocalReplay, replayLocally } from "../replaying/local-replay.ts";
import { plural } from "../terminal/format.ts";
import { bold, green, red } from "../terminal/style.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { describeDivergence, describeFailure } from "../watching/describe.ts";

interface Options extends BundleOptions {
  inspect?: number | true;
  execute?: string;
  dotenv: string;
}

type ReplayInput = Omit<LocalReplay, "task">;

export function define(command: Command, cli: Cli): void {
  bundleOptions(command.argument("<run>"))
    .option("--inspect [port]", "wait for a debugger, on port 9229 by default", integer(0, 65_535))
    .option("--execute <step>", "replay up to this step and run it for real, here")
    .option("--dotenv <file>", "variables for the workflow", ".env")
    .addHelpText("after", "\nIt executes no step unless --execute names one, and never changes the run.")
    .action((runId: string, options: Options) => replay(cli, runId, options));
  examples(command, "replay RUN", "replay RUN --inspect", "replay RUN --execute charge --inspect");
}

async function replay(cli: Cli, runId: string, options: Options): Promise<void> {
  const { terminal } = cli;
  const api = connect(cli);
  const route = path`/api/runs/${runId}`;
  terminal.status("Building, and fetching the journal");
  // The seed is fetched before the journal, so that the journal reaches at least to `seed.replayTo`.
  const [bundle, run, seed] = await Promise.all([
    bundleProject(options),
    api.get<Run>(route),
    api.get<ReplaySeed>(`${route}/replay`),
  ]);
  const entries = await api.all(`${route}/journal`, (page: RunJournal) => page.journal, { unmasked: "true" });
  terminal.status(undefined);
  const input: ReplayInput = {
    bundle,
    version: run.workflowVersion,
    entries: entries.filter(({ seq }) => seq <= seed.replayTo),
    variables: options.dotenv !== ".env" || existsSync(".env") ? await readDotenv(options.dotenv) : {},
    inspectPort: options.inspect === true ? 9229 : options.inspect,
  };
  if (options.execute === undefined) await check(terminal, input, seed);
  else await execute(terminal, input, seed, options.execute);
}

async function check(terminal: Terminal, input: ReplayInput, seed: ReplaySeed): Promise<void> {
  const outcome = await replayLocally({ ...input, task: { type: "check", ...seed } }, terminal);
  if (outcome.status !== "ok") throw new CliError("replay_failed", "The replay gave no verdict.");
  const verdict = compatibility.parse(JSON.parse(outcome.value));
  const results = input.entries.filter(({ type }) => type === "settle").length;
  if (!verdict.compatible) process.exitCode = 1;
  terminal.result({ runId: seed.run.id, ...verdict, results }, () =>
    verdict.compatible
      ? `${green("✓")} The working copy replays ${plural(results, "recorded result")} of ${bold(seed.run.workflowId)}. No step was executed.`
      : `${red("✗")} On the working copy this run would ${describeDivergence(verdict)}`,
  );
}

async function execute(terminal: Terminal, input: ReplayInput, { run }: ReplaySeed, address: string): Promise<void> {
  const key = keyOf("step", address);
  const start = input.entries.find((entry) => entry.type === "start" && entry.key === key);
  if (!start) {
    throw new CliError(
      "not_found",
      `The run has no step ${address}. \`stepwell runs show --full --json\` has their addresses.`,
    );
  }
  const entries = input.entries.filter(({ seq }) => seq <= start.seq);
  const task = { type: "step", run, replayTo: start.seq, key, attempt: 1 } as const;
  terminal.note(`Executing ${bold(address)} here, with the run's own idempotency key. The result is not recorded.`);
  const outcome = await replayLocally({ ...input, entries, task }, terminal);
  const about = { runId: run.id, step: address };
  if (outcome.status === "ok") {
    const output = toEncoded(outcome.value);
    const result = { ...about, status: "completed", ...toFields("output", output) };
    return terminal.result(result, () => JSON.stringify(output.json, null, 2) ?? "");
  }
  const error = "error" in outcome ? outcome.error : { name: "Error", message: `The step ended: ${outcome.status}.` };
  process.exitCode = 1;
  terminal.result({ ...about, status: "failed", error }, () => `${red("✗")} ${describeFailure(error)}`);
}
