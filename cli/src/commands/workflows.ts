import type { WorkflowList } from "@stepwell/sdk/api";
import type { Command } from "commander";
import { type Cli, examples, listCommand } from "../command.ts";
import { connect } from "../connection/api.ts";
import { describeWorkflows } from "../deploying/workflow-list.ts";

export function define(command: Command, cli: Cli): void {
  listCommand(command, "List workflows; --json adds their schemas and policies")
    .option("--version <version>", "a deployment other than the current one")
    .action(async ({ version }: { version?: string }) => {
      const list = await connect(cli).get<WorkflowList>("/api/workflows", { version });
      cli.terminal.result(list, () =>
        list.version === null
          ? "Nothing is deployed yet. Run `stepwell deploy`."
          : `Version ${list.version}\n${describeWorkflows(list.workflows)}`,
      );
    });
  examples(command, "workflows", "workflows --json");
}
