import type { Json } from "@stepwell/sdk/values";
import type { Run, Step, StepPage, WaitReason } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { type Cli, examples } from "../../command.ts";
import { type Api, connect, path } from "../../connection/api.ts";
import { clip, formatRelative, formatTime, plural, shellWord } from "../../terminal/format.ts";
import { bold, dim } from "../../terminal/style.ts";
import { fields } from "../../terminal/table.ts";
import {
  describeError,
  describeFailure,
  describeOperation,
  describeProgress,
  describeStatus,
  describeWait,
  elapsed,
  markOf,
} from "../../watching/describe.ts";
import { drawTimeline } from "../../watching/timeline.ts";

const SHORT_TIMELINE = 40;

interface Options {
  full?: boolean;
  step?: string;
}

export function defineShow(command: Command, cli: Cli): void {
  command
    .description("Show a run, its timeline and what it waits for")
    .argument("<run>")
    .option("--full", "every step and the whole input and output; with --json, adds `timeline`")
    .option("--step <address>", "one step, with each attempt and its whole output")
    .action((runId: string, options: Options) =>
      options.step === undefined ? showRun(cli, runId, options) : showStep(cli, runId, options.step),
    );
  examples(command, "runs show RUN", "runs show RUN --step 'charge#2'");
}

async function showRun(cli: Cli, runId: string, { full = false }: Options): Promise<void> {
  const api = connect(cli);
  const run = await api.get<Run>(path`/api/runs/${runId}`);
  const timeline =
    cli.terminal.json && !full
      ? undefined
      : await api.all(path`/api/runs/${runId}/steps`, (page: StepPage) => page.steps, { timeline: true });
  cli.terminal.result({ ...run, timeline }, () =>
    [
      `${markOf(run.status)} ${bold(run.workflowId)} ${describeStatus(run.status)}`,
      describeRun(api, run, full),
      describeTimeline(run, timeline ?? [], full),
      nextStep(run),
    ]
      .filter(Boolean)
      .join("\n\n"),
  );
}

function describeRun(api: Api, run: Run, full: boolean): string {
  const { source, waitingOn } = run;
  return fields({
    Run: run.id,
    Version: run.workflowVersion,
    Created: `${formatTime(run.createdAt)} (${formatRelative(run.createdAt)})`,
    Source: source.type !== "api" && `${source.type} ${source.id ?? ""}`,
    [run.completedAt === null ? "Elapsed" : "Took"]: elapsed(run),
    Labels: Object.entries(run.labels)
      .map((label) => label.join("="))
      .join(", "),
    Tags: run.tags.join(", "),
    Progress: run.progress && describeProgress(run.progress),
    Now: waitingOn && [waitingOn, ...(waitingOn.others ?? [])].map(describeWait).join("\n"),
    Input: describeValue(run.input, full),
    Output: describeValue(run.output, full),
    Error: run.error && describeFailure(run.error),
    "Superseded by": run.supersededBy,
    "Resumed as": run.resumedAs,
    Console: api.runLink(run.id),
  });
}

function describeValue(value: Json | undefined, full: boolean): string | undefined {
  if (value === undefined) return undefined;
  const compact = JSON.stringify(value);
  if (compact.length <= 80) return compact;
  return full ? JSON.stringify(value, null, 2) : clip(compact, 400);
}

/** A long run's first and last steps, and any between that did not complete. */
function describeTimeline(run: Run, steps: Step[], full: boolean): string {
  const half = SHORT_TIMELINE / 2;
  const notable = steps.slice(half, -half).filter(({ status }) => status !== "completed");
  const shown =
    full || steps.length <= SHORT_TIMELINE
      ? steps
      : [...steps.slice(0, half), ...notable.slice(0, half), ...steps.slice(-half)];
  const hidden = steps.length - shown.length;
  return (
    drawTimeline(run, shown) + (hidden > 0 ? dim(`\n${plural(hidden, "step")} not shown. Add --full for all.`) : "")
  );
}

function nextStep(run: Run): string | undefined {
  const id = shellWord(run.id);
  if (run.status === "failed" && !run.resumedAs) return `To go on from the failed step: stepwell runs resume ${id}`;
  const command = run.waitingOn && wakeCommand(id, run.waitingOn);
  return command ? `To wake it: stepwell ${command}` : undefined;
}

function wakeCommand(id: string, { type, name = "", tokenId = "", match }: WaitReason): string | undefined {
  if (type === "signal") return `signal ${id} ${shellWord(name)}`;
  if (type === "token") return `runs complete ${id} ${shellWord(tokenId)}`;
  if (type !== "event") return undefined;
  const isFlat = match !== undefined && !Object.keys(match).some((key) => key.includes("."));
  const payload = match === undefined ? "" : ` --payload ${isFlat ? shellWord(JSON.stringify(match)) : "JSON"}`;
  return `send ${shellWord(name)} --run ${id}${payload}`;
}

async function showStep(cli: Cli, runId: string, address: string): Promise<void> {
  const step = await connect(cli).get<Step>(path`/api/runs/${runId}/step`, { address });
  const attempts = step.history.map(
    ({ attempt, error, ...times }) =>
      `${attempt}. ${formatTime(times.startedAt)} ${dim(elapsed(times) ?? "")} ${error ? describeError(error) : ""}`,
  );
  cli.terminal.result(step, () => {
    const details = fields({
      Attempts: attempts.join("\n"),
      Output: describeValue(step.output, true),
      Error: step.error && describeFailure(step.error),
    });
    return `${markOf(step.status)} ${describeOperation(step)} ${describeStatus(step.status)}\n\n${details}`;
  });
}
