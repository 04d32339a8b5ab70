import type { Credentials, Tenant, UpdateTenantBody } from "@stepwell/sdk/api";
import { type Command, InvalidArgumentError } from "commander";
import { type Cli, examples, listCommand } from "../command.ts";
import { connectAsOperator, type Page, path } from "../connection/api.ts";
import { describeCredentials } from "../connection/credentials.ts";
import { formatBytes, formatRelative, formatTime } from "../terminal/format.ts";
import { confirm } from "../terminal/prompt.ts";
import { fields, showTable } from "../terminal/table.ts";

/** `null` restores the default. Commander would turn a parser's own `null` into "". */
type Limit = { value: number | null };
type QuotaOptions = Partial<Record<"triggersPerSecond" | "executingRuns" | "storedBytes", Limit>>;

export function define(command: Command, cli: Cli): void {
  const named = (name: string, description: string): Command =>
    command.command(name).description(description).argument("<tenant>");
  named("create", "Create a tenant with a production environment").action(async (name: string) => {
    const api = connectAsOperator(cli);
    const credentials = await api.post<Credentials>("/api/tenants", { name });
    cli.terminal.result(credentials, () => describeCredentials(api.url, credentials));
  });
  listCommand(command, "List tenants").action(async () => {
    const tenants = await connectAsOperator(cli).all(
      "/api/tenants",
      (page: Page & { tenants: Tenant[] }) => page.tenants,
    );
    showTable(cli.terminal, { tenants }, tenants, "No tenants yet. Make one with `stepwell tenants create NAME`.", {
      tenant: ({ name }) => name,
      status: ({ status }) => status,
      environments: ({ environments }) => environments.join(", "),
      fleet: ({ fleet }) => fleet,
      created: ({ createdAt }) => formatRelative(createdAt),
    });
  });
  named("show", "Show a tenant and its quotas").action((name: string) => update(cli, name));
  named("quotas", "Show or set a tenant's quotas; `default` restores one")
    .option("--triggers-per-second <rate>", "beyond it a trigger gets 429", limit)
    .option("--executing-runs <count>", "beyond it runs queue", limit)
    .option("--stored-bytes <size>", "such as 500MiB or 20GB", limit)
    .action((name: string, options: QuotaOptions) => {
      const quotas = Object.entries(options).map(([quota, { value }]) => [quota, value]);
      return update(cli, name, quotas.length > 0 ? { quotas: Object.fromEntries(quotas) } : undefined);
    });
  named("suspend", "Refuse a tenant's requests and stop its schedules").action((name: string) =>
    update(cli, name, { suspended: true }),
  );
  named("resume", "End a suspension").action((name: string) => update(cli, name, { suspended: false }));
  named("delete", "Delete a tenant and all its data")
    .option("-y, --yes", "do not ask")
    .action(async (name: string, { yes }: { yes?: boolean }) => {
      const api = connectAsOperator(cli);
      const { environments } = await api.get<Tenant>(path`/api/tenants/${name}`);
      const what = `${name} (${environments.join(", ")})`;
      await confirm(`Delete ${what} with all its runs, deployments and keys, for good?`, yes);
      cli.terminal.result(await api.delete(path`/api/tenants/${name}`), () => `${name} is being deleted.`);
    });
  examples(command, "tenants create acme", "tenants quotas acme --triggers-per-second 50 --stored-bytes 20GB");
}

function limit(text: string): Limit {
  if (text === "default") return { value: null };
  const [, amount, prefix, binary] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(i?)b)?$/i.exec(text) ?? [];
  if (amount === undefined) throw new InvalidArgumentError("Use a number, a size such as 20GB, or `default`.");
  const scale = prefix === undefined ? 1 : (binary ? 1024 : 1000) ** ("kmgt".indexOf(prefix.toLowerCase()) + 1);
  return { value: scale === 1 ? Number(amount) : Math.round(Number(amount) * scale) };
}

/** Shows the tenant, after `change` if there is one. */
async function update(cli: Cli, name: string, change?: UpdateTenantBody): Promise<void> {
  const api = connectAsOperator(cli);
  const route = path`/api/tenants/${name}`;
  const tenant = await (change ? api.patch<Tenant>(route, change) : api.get<Tenant>(route));
  cli.terminal.result(tenant, () =>
    fields({
      Tenant: tenant.name,
      Status: tenant.status,
      Environments: tenant.environments.join(", "),
      Fleet: tenant.fleet,
      Created: formatTime(tenant.createdAt),
      "Triggers per second": tenant.quotas.triggersPerSecond,
      "Executing runs": tenant.quotas.executingRuns,
      "Stored bytes": formatBytes(tenant.quotas.storedBytes),
    }),
  );
}
