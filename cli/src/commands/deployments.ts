import type { Deployment } from "@stepwell/sdk/api";
import type { Command } from "commander";
import { type Cli, examples, listCommand } from "../command.ts";
import { connect, type Page, path } from "../connection/api.ts";
import { type PageOptions, pageOptions, showPage } from "../input/paging.ts";
import { clip, formatBytes, formatRelative } from "../terminal/format.ts";
import { bold, green } from "../terminal/style.ts";

export function define(command: Command, cli: Cli): void {
  pageOptions(listCommand(command, "List deployments, newest first")).action(async (query: PageOptions) => {
    const page = await connect(cli).get<Page & { deployments: Deployment[] }>("/api/deployments", query);
    showPage(cli.terminal, page, page.deployments, "Nothing is deployed yet. Run `stepwell deploy`.", {
      version: ({ version }) => version,
      status: ({ current }) => (current ? green("current") : ""),
      created: ({ createdAt }) => formatRelative(createdAt),
      size: ({ sizeBytes }) => formatBytes(sizeBytes),
      workflows: ({ workflows }) => clip(workflows.join(", "), 60),
    });
  });
  command
    .command("promote <version>")
    .description("Make a version current. Runs that have started stay on theirs")
    .action((version: string) => makeCurrent(cli, path`/api/deployments/${version}/promote`));
  command
    .command("rollback")
    .description("Make the version before the current one current again")
    .action(() => makeCurrent(cli, "/api/deployments/rollback"));
  examples(command, "deployments", "deployments promote VERSION", "deployments rollback");
}

async function makeCurrent(cli: Cli, route: string): Promise<void> {
  const deployment = await connect(cli).post<Deployment>(route);
  cli.terminal.result(deployment, () => `${green("✓")} New runs now start on ${bold(deployment.version)}.`);
}
