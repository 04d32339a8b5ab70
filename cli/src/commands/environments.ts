import type { Credentials, Environment } from "@stepwell/sdk/api";
import type { Scope } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { type Cli, examples, listCommand } from "../command.ts";
import { connectAsOperator, environmentRoute, parseEnvironment, path } from "../connection/api.ts";
import { describeCredentials } from "../connection/credentials.ts";
import { formatDuration, formatRelative } from "../terminal/format.ts";
import { confirm } from "../terminal/prompt.ts";
import { table } from "../terminal/table.ts";

export function define(command: Command, cli: Cli): void {
  const named = (name: string, description: string): Command =>
    command
      .command(name)
      .description(description)
      .argument("<tenant/environment>", "such as acme/staging", parseEnvironment);
  listCommand(command, "List a tenant's environments")
    .argument("<tenant>")
    .action(async (tenant: string) => {
      const result = await connectAsOperator(cli).get<{ environments: Environment[] }>(
        path`/api/tenants/${tenant}/environments`,
      );
      cli.terminal.result(result, () => describe(result.environments));
    });
  named("create", "Create an environment, with an admin key and a signing secret").action(
    async ({ tenant, environment }: Scope) => {
      const api = connectAsOperator(cli);
      const credentials = await api.post<Credentials>(path`/api/tenants/${tenant}/environments`, { name: environment });
      cli.terminal.result(credentials, () => describeCredentials(api.url, credentials));
    },
  );
  named("suspend", "Refuse its requests and stop its schedules").action((scope: Scope) => suspend(cli, scope, true));
  named("resume", "End a suspension").action((scope: Scope) => suspend(cli, scope, false));
  named("delete", "Delete an environment and all its data")
    .option("-y, --yes", "do not ask")
    .action(async (scope: Scope, { yes }: { yes?: boolean }) => {
      const api = connectAsOperator(cli);
      const name = `${scope.tenant}/${scope.environment}`;
      await confirm(`Delete ${name} with all its runs, deployments and keys, for good?`, yes);
      cli.terminal.result(await api.delete(environmentRoute(scope)), () => `${name} is being deleted.`);
    });
  examples(command, "environments list acme", "environments create acme/staging");
}

async function suspend(cli: Cli, scope: Scope, suspended: boolean): Promise<void> {
  const environment = await connectAsOperator(cli).patch<Environment>(environmentRoute(scope), { suspended });
  cli.terminal.result(environment, () => describe([environment]));
}

function describe(environments: Environment[]): string {
  return table(environments, "No environments.", {
    environment: ({ tenant, name }) => `${tenant}/${name}`,
    status: ({ status }) => status,
    version: ({ currentVersion }) => currentVersion,
    retention: ({ retentionMs }) => formatDuration(retentionMs),
    created: ({ createdAt }) => formatRelative(createdAt),
  });
}
