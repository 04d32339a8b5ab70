import { resolve } from "node:path";
import { restoreServer } from "@stepwell/infra/machine";
import type { Command } from "commander";
import { type Cli, examples } from "../command.ts";
import { dataOption } from "../serving/options.ts";
import { shellWord } from "../terminal/format.ts";
import { green } from "../terminal/style.ts";

export function define(command: Command, { terminal }: Cli): void {
  command
    .argument("<folder>", "the backup")
    .addOption(dataOption())
    .addHelpText("after", "\nThe data folder must be new or empty: nothing is ever written over.")
    .action(async (from: string, { data }: { data: string }) => {
      await terminal.during(`Restoring ${from}`, restoreServer({ from, data }));
      terminal.result(
        { data: resolve(data) },
        () => `${green("✓")} Restored. Next: stepwell serve --data ${shellWord(data)}`,
      );
    });
  examples(command, "restore /backups/monday --data /var/lib/stepwell");
}
