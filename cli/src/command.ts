import type { Command } from "commander";
import { UsageError } from "./errors.ts";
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

/** Adds `list`, which is also what the parent does when it is given no subcommand. */
export function listCommand(parent: Command, description: string): Command {
  const list = parent.command("list", { isDefault: true }).alias("ls").description(description);
  // Commander would hand a mistyped subcommand to the default one, as an argument, and suggest nothing.
  parent.hook("preSubcommand", () => {
    const [word] = parent.args;
    const isKnown = parent.commands.some((command) => [command.name(), ...command.aliases()].includes(word ?? ""));
    if (word === undefined || word.startsWith("-") || isKnown) return;
    const names = parent.commands.map((command) => command.name()).join(", ");
    throw new UsageError(`\`${parent.name()}\` has no command "${word}". It has ${names}.`);
  });
  return list;
}
