import type { Command } from "commander";
import type { Terminal } from "./terminal/terminal.ts";

export interface GlobalOptions {
  json?: boolean;
  url?: string;
  key?: string;
  signingSecret?: string;
  profile?: string;
}

/** What every command is given. */
export interface Cli {
  options: GlobalOptions;
  terminal: Terminal;
}

/** A file in `commands/`: it gives its command arguments, options, subcommands and an action. */
export interface CommandModule {
  define(command: Command, cli: Cli): void;
}

export function examples(command: Command, ...lines: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${lines.map((line) => `  $ stepwell ${line}`).join("\n")}`);
}
