import type { Command } from "commander";
import { type Cli, examples } from "../../cli.ts";
import * as list from "./list.ts";
import * as show from "./show.ts";

export function define(command: Command, cli: Cli): void {
  for (const [name, module] of Object.entries({ list, show })) module.define(command.command(name), cli);
  examples(
    command,
    "runs list --status failed --since 1h",
    "runs show RUN",
    "runs resume --workflow import-csv --since 1d",
  );
}
