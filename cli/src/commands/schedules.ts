import type { ScheduleState, TriggeredRun } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { type Cli, examples, listCommand } from "../command.ts";
import { type Api, connect, path } from "../connection/api.ts";
import { describeTiming } from "../deploying/workflow-list.ts";
import { CliError } from "../errors.ts";
import { formatRelative, formatTime } from "../terminal/format.ts";
import { yellow } from "../terminal/style.ts";
import { table } from "../terminal/table.ts";
import { reportStarted, type WaitOptions, waitOptions } from "../watching/follow.ts";

export function define(command: Command, cli: Cli): void {
  const named = (name: string, description: string): Command =>
    command
      .command(name)
      .description(description)
      .argument("<schedule>", "its id, or its workflow's if that has one only");
  listCommand(command, "List schedules and when they fire next").action(async () => {
    const schedules = await schedulesOf(connect(cli));
    cli.terminal.result({ schedules }, () => describe(schedules));
  });
  named("pause", "Stop a schedule from firing").action((name: string) => change(cli, name, "pause"));
  named("resume", "Let a paused schedule fire again").action((name: string) => change(cli, name, "resume"));
  waitOptions(named("fire", "Start a schedule's run now")).action(async (name: string, options: WaitOptions) => {
    const api = connect(cli);
    const run = await api.post<TriggeredRun>(path`/api/schedules/${await idOf(api, name)}/fire`);
    await reportStarted(api, cli.terminal, run, options);
  });
  examples(command, "schedules list", "schedules fire nightly-report --wait");
}

async function schedulesOf(api: Api): Promise<ScheduleState[]> {
  return (await api.get<{ schedules: ScheduleState[] }>("/api/schedules")).schedules;
}

async function idOf(api: Api, name: string): Promise<string> {
  const schedules = await schedulesOf(api);
  if (schedules.some(({ id }) => id === name)) return name;
  const ids = schedules.filter(({ workflowId }) => workflowId === name).map(({ id }) => id);
  if (ids.length > 1)
    throw new CliError("conflict", `${name} has ${ids.length} schedules. Name one: ${ids.join(", ")}`);
  return ids[0] ?? name;
}

async function change(cli: Cli, name: string, action: "pause" | "resume"): Promise<void> {
  const api = connect(cli);
  const schedule = await api.post<ScheduleState>(path`/api/schedules/${await idOf(api, name)}/${action}`);
  cli.terminal.result(schedule, () => describe([schedule]));
}

function describe(schedules: ScheduleState[]): string {
  return table(schedules, "The current deployment has no schedule.", {
    schedule: ({ id }) => id,
    workflow: ({ workflowId }) => workflowId,
    when: ({ timing }) => describeTiming(timing),
    next: ({ paused, next: [at] }) => (paused ? yellow("paused") : at && `${formatTime(at)} (${formatRelative(at)})`),
    last: ({ last }) => last && `${formatRelative(last.at)}, run ${last.runId}`,
  });
}
