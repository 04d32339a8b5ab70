import { startServer } from "@stepwell/infra/machine";
import type { Command } from "commander";
import { type Cli, examples } from "../command.ts";
import { serverUrl } from "../connection/target.ts";
import { dist } from "../installation.ts";
import { dataOption, type ServerOptions, serverOptions } from "../serving/options.ts";
import { closeOnSignal } from "../serving/shutdown.ts";
import { bold } from "../terminal/style.ts";
import { fields, indent } from "../terminal/table.ts";

interface Options extends ServerOptions {
  host: string;
  trustTenants?: boolean;
}

export function define(command: Command, cli: Cli): void {
  command.option("--host <host>", "the address to listen on", "127.0.0.1").addOption(dataOption());
  serverOptions(command, "sqlite")
    .option("--trust-tenants", "run tenants' code with no wall between it and this machine")
    .addHelpText("after", "\nThe operator key is STEPWELL_OPERATOR_KEY, or else is made and shown once.")
    .action((options: Options) => serve(cli, options));
  examples(command, "serve", "serve --host 0.0.0.0 --data /var/lib/stepwell --public-url https://stepwell.example.com");
}

async function serve(
  { terminal }: Cli,
  { host, port, data, engine, trustTenants, ...options }: Options,
): Promise<void> {
  const publicUrl = options.publicUrl ?? (process.env.STEPWELL_PUBLIC_URL || undefined);
  const starting = startServer({
    ...{ host, port, data, engine, dist },
    defaultEngine: "sqlite",
    publicUrl: publicUrl && serverUrl(publicUrl),
    operatorKey: process.env.STEPWELL_OPERATOR_KEY || undefined,
    isolation: trustTenants ? "none" : undefined,
  });
  closeOnSignal(starting, terminal);
  const server = await starting;
  const { url } = server;
  const facts = { Console: `${url}/console`, Data: data, Engine: server.engine, Wall: server.wall.description };
  terminal.print(`${bold("Stepwell")} is serving at ${bold(url)}\n${indent(fields(facts))}`);
  if (server.newOperatorKey) {
    terminal.print(
      `\nThe operator key is shown this once:\n\n  export STEPWELL_OPERATOR_KEY=${server.newOperatorKey}\n`,
    );
    terminal.print(`With it set, make a tenant: stepwell tenants create NAME --url ${url}`);
  }
  terminal.result({ url }, () => "");
}
