import type { Command } from "commander";
import { type Cli, examples } from "../../cli.ts";
import * as cancel from "./cancel.ts";
import * as complete from "./complete.ts";
import * as count from "./count.ts";
import * as remove from "./delete.ts";
import * as list from "./list.ts";
import * as logs from "./logs.ts";
import * as migrate from "./migrate.ts";
import * as resume from "./resume.ts";
import * as retrigger from "./retrigger.ts";
import * as show from "./show.ts";
import * as tail from "./tail.ts";

export function define(command: Command, cli: Cli): void {
  const modules = { list, count, show, tail, logs, cancel, retrigger, resume, migrate, delete: remove, complete };
  for (const [name, module] of Object.entries(modules)) module.define(command.command(name), cli);
  examples(
    command,
    "runs list --status failed --since 1h",
    "runs show RUN",
    "runs resume --workflow import-csv --since 1d",
  );
}
