import type { CreatedFleet, FleetDetail, FleetInfo, FleetTarget, Tenant } from "@stepwell/sdk/api";
import { type Command, Option } from "commander";
import { type Cli, examples, listCommand } from "../command.ts";
import { connectAsOperator, path } from "../connection/api.ts";
import { UsageError } from "../errors.ts";
import { repeated } from "../input/parsers.ts";
import { shellWord } from "../terminal/format.ts";
import { bold, green, red, yellow } from "../terminal/style.ts";
import { table } from "../terminal/table.ts";

interface Options {
  runner?: string[];
  containers?: string;
  service?: string;
  secret?: string;
}

export function define(command: Command, cli: Cli): void {
  const named = (name: string, description: string): Command =>
    command.command(name).description(description).argument("<fleet>");
  listCommand(command, "List fleets and their tenants").action(async () => {
    const result = await connectAsOperator(cli).get<{ fleets: FleetInfo[] }>("/api/fleets");
    cli.terminal.result(result, () => describe(result.fleets));
  });
  named("show", "Show a fleet and the health of its runners").action((id: string) => show(cli, id));
  targetOptions(named("create", "Register a dedicated fleet")).action((id: string, options: Options) =>
    create(cli, id, options),
  );
  targetOptions(named("update", "Replace a fleet's runners or its secret")).action(
    async (id: string, options: Options) => {
      const change = { target: targetOf(options), secret: options.secret };
      const fleet = await connectAsOperator(cli).patch<FleetInfo>(path`/api/fleets/${id}`, change);
      cli.terminal.result(fleet, () => describe([fleet]));
    },
  );
  named("assign", "Run a tenant's code on a fleet alone; `shared` undoes it")
    .argument("<tenant>")
    .action(async (fleet: string, name: string) => {
      const tenant = await connectAsOperator(cli).patch<Tenant>(path`/api/tenants/${name}`, { fleet });
      cli.terminal.result(tenant, () => `${tenant.name} now runs on the fleet ${tenant.fleet}.`);
    });
  named("delete", "Forget a fleet that no tenant uses").action(async (id: string) => {
    cli.terminal.result(await connectAsOperator(cli).delete(path`/api/fleets/${id}`), () => `Deleted the fleet ${id}.`);
  });
  examples(
    command,
    "fleets create big --runner http://runner-1:8080 --runner gpu=http://runner-2:8080",
    "fleets assign big acme",
  );
}

function targetOptions(command: Command): Command {
  return command
    .option("--runner <[machine,…=]url>", "an HTTP runner, and the `machine` names it serves (repeatable)", repeated)
    .addOption(
      new Option("--containers <binding>", "a container namespace of the Cloudflare Worker").conflicts("runner"),
    )
    .addOption(new Option("--service <binding>", "a service binding of it").conflicts(["runner", "containers"]))
    .option("--secret <secret>", "the runners' secret; `create` makes one by default");
}

function targetOf({ runner, containers, service }: Options): FleetTarget | undefined {
  if (containers !== undefined) return { kind: "containers", binding: containers };
  if (service !== undefined) return { kind: "service", binding: service };
  const runners = runner?.map((text) => {
    const [, machines, url = text] = /^([^=/]+)=(.*)$/.exec(text) ?? [];
    return { url, machines: machines?.split(",") };
  });
  return runners && { kind: "http", runners };
}

async function create(cli: Cli, id: string, options: Options): Promise<void> {
  const target = targetOf(options);
  if (!target) throw new UsageError("Say where the fleet is, with --runner URL, --containers or --service.");
  const api = connectAsOperator(cli);
  const fleet = await api.post<CreatedFleet>("/api/fleets", { id, target, secret: options.secret });
  const variables = `STEPWELL_RUNNER_SECRET=${shellWord(fleet.secret)} STEPWELL_BUNDLE_ORIGINS=${shellWord(api.url)}`;
  cli.terminal.result(fleet, () =>
    [
      `${green("✓")} Registered ${bold(id)}. Its secret is shown this once. Start each runner with:`,
      `  ${variables} stepwell runner`,
      `Then: stepwell fleets assign ${id} TENANT`,
    ].join("\n\n"),
  );
}

async function show(cli: Cli, id: string): Promise<void> {
  const fleet = await connectAsOperator(cli).get<FleetDetail>(path`/api/fleets/${id}`);
  cli.terminal.result(fleet, () => {
    const health = table(fleet.health, "No runner reports its health.", {
      runner: ({ runner }) => runner,
      status: ({ status }) => ({ up: green, draining: yellow, down: red })[status](status),
      executing: ({ executing, capacity }) => (executing === undefined ? "" : `${executing}/${capacity ?? "?"}`),
      reason: ({ reason }) => reason,
    });
    return `${describe([fleet])}\n\n${health}`;
  });
}

function describe(fleets: FleetInfo[]): string {
  return table(fleets, "No fleets.", {
    fleet: ({ id }) => id,
    target: ({ target }) => describeTarget(target),
    tenants: ({ tenants }) => tenants.join(", "),
  });
}

function describeTarget(target: FleetTarget | null): string {
  if (target === null) return "the server's own runners";
  if (target.kind !== "http") return `${target.kind} ${target.binding}`;
  return target.runners.map(({ url, machines }) => (machines ? `${machines.join(",")}=${url}` : url)).join(" ");
}
