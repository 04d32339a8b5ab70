import type { OwnEnvironment } from "@stepwell/sdk/api";
import { type Command, InvalidArgumentError } from "commander";
import { type Cli, examples } from "../command.ts";
import { connect } from "../connection/api.ts";
import { duration } from "../input/parsers.ts";
import { formatDuration } from "../terminal/format.ts";
import { confirm } from "../terminal/prompt.ts";

export function define(command: Command, cli: Cli): void {
  command
    .argument("[duration]", "the new retention", durationWithUnit)
    .option("-y, --yes", "do not ask before shortening it")
    .action((retentionMs: number | undefined, { yes }: { yes?: boolean }) => retention(cli, retentionMs, yes));
  examples(command, "retention", "retention 90d");
}

/** A user who types `90` means days. Read as milliseconds, it would delete every ended run. */
function durationWithUnit(text: string): number {
  if (!/[a-z]/i.test(text)) throw new InvalidArgumentError("Give a unit, as in 90d.");
  return duration(text);
}

async function retention(cli: Cli, retentionMs: number | undefined, yes: boolean | undefined): Promise<void> {
  const api = connect(cli);
  let environment = await api.get<OwnEnvironment>("/api/environment");
  const place = `${environment.tenant}/${environment.name}`;
  if (retentionMs !== undefined) {
    const question = `Delete the runs of ${place} that ended over ${formatDuration(retentionMs)} ago, from now on?`;
    if (retentionMs < environment.retentionMs) await confirm(question, yes);
    environment = await api.patch("/api/environment", { retention: retentionMs });
  }
  cli.terminal.result(environment, () => `${place} keeps ended runs for ${formatDuration(environment.retentionMs)}.`);
}
