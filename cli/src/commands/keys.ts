import { type ApiKey, type CreatedKey, type Role, role } from "@stepwell/sdk/api";
import type { Scope } from "@stepwell/sdk/wire";
import { type Command, Option } from "commander";
import { type Cli, examples, listCommand } from "../command.ts";
import { connect, connectAsOperator, environmentRoute, parseEnvironment, path } from "../connection/api.ts";
import { duration } from "../input/parsers.ts";
import { formatRelative } from "../terminal/format.ts";
import { red } from "../terminal/style.ts";
import { showTable } from "../terminal/table.ts";

interface CreateOptions {
  role: Role;
  ttl?: number;
  for?: Scope;
}

export function define(command: Command, cli: Cli): void {
  listCommand(command, "List the environment's keys").action(async () => {
    const result = await connect(cli).get<{ keys: ApiKey[] }>("/api/keys");
    showTable(cli.terminal, result, result.keys, "No keys.", {
      id: ({ id }) => id,
      name: ({ name }) => name,
      role: (key) => key.role,
      created: ({ createdAt }) => formatRelative(createdAt),
      "last used": ({ lastUsedAt }) => (lastUsedAt === null ? "never" : formatRelative(lastUsedAt)),
      expires: ({ expiresAt }) => expiresAt && formatRelative(expiresAt),
      revoked: ({ revokedAt }) => revokedAt && red(formatRelative(revokedAt)),
    });
  });
  command
    .command("create")
    .description("Create a key, which is shown once")
    .argument("[name]", "what it is for")
    .addOption(new Option("--role <role>", "what it may do").choices(role.options).default("trigger"))
    .option("--ttl <duration>", "when it expires (default: never)", duration)
    .option(
      "--for <tenant/environment>",
      "as the operator, for an environment that has lost its keys",
      parseEnvironment,
    )
    .action(async (name: string | undefined, { for: scope, ...rest }: CreateOptions) => {
      const api = scope ? connectAsOperator(cli) : connect(cli);
      const created = await api.post<CreatedKey>(`${scope ? environmentRoute(scope) : "/api"}/keys`, { name, ...rest });
      if (!cli.terminal.json)
        cli.terminal.note(`Created the ${created.role} key ${created.id}. It is shown this once:`);
      cli.terminal.result(created, () => created.key);
    });
  command
    .command("revoke <id>")
    .description("Revoke a key and the tokens made with it")
    .action(async (id: string) => {
      const key = await connect(cli).delete<ApiKey>(path`/api/keys/${id}`);
      cli.terminal.result(key, () => `Revoked the ${key.role} key "${key.name}".`);
    });
  examples(command, "keys create web-app --role trigger", "keys create ci --role admin --ttl 90d", "keys revoke ID");
}
