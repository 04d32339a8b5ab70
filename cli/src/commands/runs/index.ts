import type { Command } from "commander";
import { type Cli, examples } from "../../command.ts";
import { defineCancel, defineComplete, defineDelete, defineMigrate, defineResume, defineRetrigger } from "./actions.ts";
import { defineCount, defineList } from "./list.ts";
import { defineLogs } from "./logs.ts";
import { defineShow } from "./show.ts";
import { defineTail } from "./tail.ts";

export function define(command: Command, cli: Cli): void {
  defineList(command.command("list"), cli);
  defineCount(command.command("count"), cli);
  defineShow(command.command("show"), cli);
  defineTail(command.command("tail"), cli);
  defineLogs(command.command("logs"), cli);
  defineCancel(command.command("cancel"), cli);
  defineRetrigger(command.command("retrigger"), cli);
  defineResume(command.command("resume"), cli);
  defineMigrate(command.command("migrate"), cli);
  defineDelete(command.command("delete"), cli);
  defineComplete(command.command("complete"), cli);
  examples(
    command,
    "runs list --status failed --since 1h",
    "runs show RUN",
    "runs resume --workflow import-csv --since 1d",
  );
}
