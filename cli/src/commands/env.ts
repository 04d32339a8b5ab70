import type { Variable } from "@stepwell/sdk/api";
import type { Command } from "commander";
import { type Cli, examples, listCommand } from "../command.ts";
import { connect, path } from "../connection/api.ts";
import { CliError, UsageError } from "../errors.ts";
import { readDotenv } from "../input/dotenv.ts";
import { nameOfInput, readText } from "../input/text.ts";
import { formatRelative } from "../terminal/format.ts";
import { ask, canAsk } from "../terminal/prompt.ts";
import { showTable } from "../terminal/table.ts";

const PLAIN = "they are no secrets: they can be read back, and are never masked";

interface SetOptions {
  plain?: boolean;
}

export function define(command: Command, cli: Cli): void {
  listCommand(command, "List variables. Only the values of plain ones can be read back").action(async () => {
    const result = await connect(cli).get<{ variables: Variable[] }>("/api/variables");
    showTable(cli.terminal, result, result.variables, "No variables. Set one with `stepwell env set NAME=VALUE`.", {
      name: ({ name }) => name,
      updated: ({ updatedAt }) => formatRelative(updatedAt),
      "plain value": ({ value }) => value,
    });
  });
  command
    .command("set")
    .description("Set variables for new executions, with no redeploy")
    .argument("<NAME=VALUE...>", "a NAME alone takes its value from standard input")
    .option("--plain", PLAIN)
    .action(async (assignments: string[], options: SetOptions) => set(cli, await variablesOf(assignments), options));
  command
    .command("import")
    .description("Set every variable of a .env file")
    .argument("<file>", "or - for standard input")
    .option("--plain", PLAIN)
    .action(async (file: string, options: SetOptions) => {
      const variables = await readDotenv(file);
      if (Object.keys(variables).length === 0)
        throw new CliError("invalid_file", `${nameOfInput(file)} sets no variable.`);
      await set(cli, variables, options);
    });
  command
    .command("rm <names...>")
    .description("Remove variables")
    .action(async (names: string[]) => {
      const api = connect(cli);
      for (const name of names) await api.delete(path`/api/variables/${name}`);
      cli.terminal.result({ ok: true }, () => `Removed ${names.join(", ")}.`);
    });
  examples(
    command,
    "env set --plain REGION=eu RETRIES=5",
    "env set PRIVATE_KEY < key.pem",
    "env import .env.production",
  );
}

async function variablesOf(assignments: string[]): Promise<Record<string, string>> {
  const [name = ""] = assignments;
  if (assignments.length === 1 && !name.includes("=")) {
    const value = canAsk()
      ? await ask(`Value of ${name}:`, { secret: true })
      : (await readText("-")).replace(/\n$/, "");
    if (value === "") throw new UsageError(`No value was given. To set an empty one, write ${name}=`);
    return Object.fromEntries([[name, value]]);
  }
  const bare = assignments.findIndex((assignment) => !assignment.includes("="));
  if (bare >= 0) throw new UsageError(`Argument ${bare + 1} has no "=". Write NAME=VALUE, in quotes if it has spaces.`);
  return Object.fromEntries(assignments.map((assignment) => assignment.split(/=(.*)/s, 2)));
}

async function set(cli: Cli, variables: Record<string, string>, { plain }: SetOptions): Promise<void> {
  const answer = await connect(cli).post("/api/variables", { variables, plain: plain && Object.keys(variables) });
  cli.terminal.result(answer, () => `Set ${Object.keys(variables).join(", ")}.`);
}
