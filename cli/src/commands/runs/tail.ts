import type { ListFrame, Run, RunFrame } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { type Cli, examples } from "../../command.ts";
import { connect, path } from "../../connection/api.ts";
import { UsageError } from "../../errors.ts";
import { type FilterOptions, filterOf, filterOptions, isEmpty, queryOf } from "../../input/filter.ts";
import { clip, formatTime } from "../../terminal/format.ts";
import { bold, dim } from "../../terminal/style.ts";
import { indent } from "../../terminal/table.ts";
import { describeStatus, detailOf, markOf, preview } from "../../watching/describe.ts";
import { describeEnd, watch } from "../../watching/follow.ts";

export function defineTail(command: Command, cli: Cli): void {
  command
    .description("Follow one run from its start, or all runs that match as they change")
    .argument("[run]")
    .addHelpText("after", "\nWith --json each frame is one line. A run that does not complete gives exit code 1.");
  filterOptions(command).action((runId: string | undefined, filters: FilterOptions) => {
    if (runId === undefined) return tailList(cli, filters);
    if (!isEmpty(filterOf(filters))) throw new UsageError("Give a run or filters, not both.");
    return tailRun(cli, runId);
  });
  examples(command, "runs tail RUN", "runs tail --status failed");
}

async function tailRun(cli: Cli, runId: string): Promise<void> {
  const { terminal } = cli;
  const api = connect(cli);
  // A feed would wait for a server that is down, so a plain request first reports a wrong URL at once.
  const { workflowId } = await api.get<Run>(path`/api/runs/${runId}`);
  if (!terminal.json) terminal.print(`${bold(workflowId)} run ${runId}`);
  const show = (frame: RunFrame, line = ""): void => terminal.result(frame, () => indent(line));
  const run = await watch(api, terminal, runId, show);
  if (run.status !== "completed") process.exitCode = 1;
  if (!terminal.json) terminal.print(`${describeEnd(run)} ${preview(run.output, 400)}`.trimEnd());
}

async function tailList(cli: Cli, filters: FilterOptions): Promise<void> {
  const { terminal } = cli;
  const api = connect(cli);
  await api.get("/api/whoami");
  const frames = api.feed<ListFrame>("/api/runs/subscribe", {
    query: queryOf(filters),
    onOpen: () => terminal.status("Watching for runs. Ctrl-C stops"),
    onRetry: () => terminal.status(`Reconnecting to ${api.url}`),
  });
  for await (const frame of frames) {
    const { run } = frame;
    const state = frame.type === "run.deleted" ? "deleted" : `${describeStatus(run.status)} ${clip(detailOf(run), 80)}`;
    const line = `${dim(formatTime(frame.at))} ${markOf(run.status)} ${run.id} ${bold(run.workflowId)} ${state}`;
    terminal.result(frame, () => line.replaceAll("\n", " ").trimEnd());
  }
}
