#!/usr/bin/env node
import { messageOf } from "@stepwell/sdk/wire";
import { Command, CommanderError } from "commander";
import { catalog } from "./catalog.ts";
import { examples, type GlobalOptions } from "./command.ts";
import { codeOf, UsageError } from "./errors.ts";
import { version } from "./installation.ts";
import { red, render } from "./terminal/style.ts";
import { Terminal } from "./terminal/terminal.ts";

const words = process.argv.slice(2);
// `help runs list` becomes `runs list --help`, which loads the command.
const argv = words[0] === "help" || words.length === 0 ? [...words.slice(1), "--help"] : words;
const terminal = new Terminal(argv.includes("--json"));

function createProgram(): Command {
  const program = new Command("stepwell")
    .description("Durable workflows in TypeScript. `stepwell --version` prints the version.")
    .option("--json", "print only JSON on standard output")
    .option("--url <url>", "the server (or STEPWELL_URL)")
    .option("--key <key>", "an API key (or STEPWELL_KEY)")
    .option("--signing-secret <secret>", "for deploys (or STEPWELL_SIGNING_SECRET)")
    .option("--profile <name>", "a saved login, or `dev` (or STEPWELL_PROFILE)")
    .helpOption("-h, --help", "show help")
    .helpCommand(false)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: () => {} })
    .exitOverride();
  for (const [heading, entries] of Object.entries(catalog)) {
    for (const [name, summary, load] of entries) {
      const command = program.command(name).description(summary).helpGroup(heading);
      program.hook("preSubcommand", async (_, chosen) => {
        if (chosen === command) (await load()).define(command, { options: program.opts<GlobalOptions>(), terminal });
      });
    }
  }
  return examples(
    program,
    "init && stepwell dev",
    `trigger hello --input '{"name":"Ada"}' --wait`,
    "runs list --status failed --since 1h",
    "deploy --check",
    "help runs cancel",
  );
}

/** Says what went wrong, and gives the exit code. */
function report(error: unknown): number {
  terminal.status(undefined);
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return 0;
    const problem = error.code === "commander.help" ? "name one of the commands above" : error.message;
    return report(new UsageError(`${problem.replace(/^error: /, "")}\nAdd --help to see how the command is used.`));
  }
  const message = messageOf(error);
  terminal.note(`${red("Error:")} ${message}`);
  if (process.env.STEPWELL_DEBUG && error instanceof Error) terminal.note(error.stack ?? "");
  if (terminal.json) terminal.result({ error: codeOf(error) ?? "failed", message: render(message, false) }, () => "");
  return error instanceof UsageError ? 2 : 1;
}

// A reader such as `head` may close the pipe early. Servers remove this listener with `surviveClosedStdout`.
process.stdout.on("error", () => process.exit());
process.stderr.on("error", () => {});

try {
  // `--version` is not an option of the program, which would then take it away from `runs list --version V`.
  const asksVersion = /^(--version|-[vV]|version)$/.test(argv.filter((word) => word !== "--json").join(" "));
  if (asksVersion) terminal.result({ version }, () => version);
  else await createProgram().parseAsync(argv, { from: "user" });
} catch (error) {
  process.exitCode = report(error);
}
