import { type Ability, ability, type CreatedToken } from "@stepwell/sdk/api";
import type { Command } from "commander";
import { type Cli, examples } from "../command.ts";
import { connect } from "../connection/api.ts";
import { anyOf, duration, pairs, repeated } from "../input/parsers.ts";

interface Options {
  can: Ability[];
  run?: string[];
  workflow?: string[];
  label?: Record<string, string>;
  ttl?: number;
}

export function define(command: Command, cli: Cli): void {
  command
    .command("create")
    .description("Create a token. Its limits all apply together")
    .requiredOption("--can <abilities>", ability.options.join(", "), anyOf(ability.options))
    .option("--run <run>", "only these runs (repeatable)", repeated)
    .option("--workflow <id>", "only these workflows (repeatable)", repeated)
    .option("--label <name=value>", "only runs with these labels (repeatable)", pairs)
    .option("--ttl <duration>", "1h by default, and 24h at most", duration)
    .action(async ({ can, run, workflow, label, ttl }: Options) => {
      const body = { can, runs: run, workflows: workflow, labels: label, ttl };
      const created = await connect(cli).post<CreatedToken>("/api/tokens", body);
      cli.terminal.result(created, () => created.token);
    });
  examples(command, "tokens create --can read,trigger --label user=42 --ttl 15m");
}
