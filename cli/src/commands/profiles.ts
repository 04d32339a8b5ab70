import type { Command } from "commander";
import { type Cli, examples, listCommand } from "../command.ts";
import { type Logins, readLogins, writeLogins } from "../connection/profiles.ts";
import { CliError } from "../errors.ts";
import { showTable } from "../terminal/table.ts";

export function define(command: Command, cli: Cli): void {
  listCommand(command, "List saved logins").action(() => show(cli, readLogins()));
  command
    .command("use <profile>")
    .description("Make a login the one that commands use")
    .action((name: string) => change(cli, name, (logins) => ({ ...logins, current: name })));
  command
    .command("rm <profile>")
    .description("Forget a login. Its key stays valid")
    .action((name: string) =>
      change(cli, name, ({ current, profiles }) => ({
        current: current === name ? undefined : current,
        profiles: profiles.filter((profile) => profile.name !== name),
      })),
    );
  examples(command, "profiles use staging", "runs list --profile production");
}

function change(cli: Cli, name: string, edit: (logins: Logins) => Logins): void {
  const logins = readLogins();
  if (!logins.profiles.some((profile) => profile.name === name)) {
    throw new CliError("not_found", `There is no login ${name}. \`stepwell profiles list\` shows them.`);
  }
  const edited = edit(logins);
  writeLogins(edited);
  show(cli, edited);
}

function show({ terminal }: Cli, logins: Logins): void {
  const profiles = logins.profiles.map(({ name, url, ...secrets }) => ({
    name,
    url,
    current: name === logins.current,
    holds: Object.keys(secrets),
  }));
  showTable(terminal, { profiles }, profiles, "No logins. Save one with `stepwell login`.", {
    profile: ({ name, current }) => (current ? `${name} (current)` : name),
    server: ({ url }) => url,
    holds: ({ holds }) => holds.map((field) => field.replace(/[A-Z]/, " $&").toLowerCase()).join(", "),
  });
}
