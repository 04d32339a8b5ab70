import { backupServer } from "@stepwell/infra/machine";
import type { Command } from "commander";
import { type Cli, examples } from "../command.ts";
import { dataOption } from "../serving/options.ts";
import { formatBytes } from "../terminal/format.ts";
import { green } from "../terminal/style.ts";

export function define(command: Command, { terminal }: Cli): void {
  command
    .argument("<folder>", "a new or empty folder for the backup")
    .addOption(dataOption())
    .addHelpText("after", "\nA server on the sqlite engine may be running. One on workerd must be stopped.")
    .action(async (to: string, { data }: { data: string }) => {
      const backup = await terminal.during(`Copying ${data}`, backupServer({ data, to }));
      const summary = `${green("✓")} Backed up ${formatBytes(backup.bytes)} to ${backup.path}`;
      terminal.result(backup, () => `${summary}\nIt holds the key to the stored secrets, so keep it private.`);
    });
  examples(command, "backup /backups/monday --data /var/lib/stepwell");
}
