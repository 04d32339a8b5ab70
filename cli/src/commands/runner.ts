import { join } from "node:path";
import { runRunner } from "@stepwell/step-runner";
import type { Command } from "commander";
import { type Cli, examples } from "../command.ts";
import { integer } from "../input/parsers.ts";
import { dist } from "../installation.ts";
import { surviveClosedStdout } from "../serving/shutdown.ts";

const VARIABLES = `
Variables:
  STEPWELL_RUNNER_SECRET   the fleet's secret; it does not start without one
  STEPWELL_BUNDLE_ORIGINS  the only origins it fetches bundles from
  WORKFLOW_BUNDLE          or one local bundle.mjs to serve instead

SIGTERM lets running steps finish, and a second signal stops at once.`;

export function define(command: Command, cli: Cli): void {
  command
    .option("-p, --port <port>", "0 picks a free one (default: PORT, or 8080)", integer(0, 65_535))
    .option("--host <host>", "the address to listen on (default: HOST, or all)")
    .addHelpText("after", VARIABLES)
    .action(async ({ port, host }: { port?: number; host?: string }) => {
      surviveClosedStdout();
      const env = { ...process.env, PORT: port?.toString() ?? process.env.PORT, HOST: host ?? process.env.HOST };
      const info = await runRunner({ env, tenantEntry: join(dist, "tenant.js") });
      cli.terminal.result(info, () => `The runner is listening at ${info.url}\nWall: ${info.wall.description}`);
    });
  examples(command, "runner --port 8081");
}
