import { type LogPage, logLevel } from "@stepwell/sdk/wire";
import { type Command, Option } from "commander";
import { type Cli, examples } from "../../command.ts";
import { connect, path } from "../../connection/api.ts";
import { formatTime } from "../../terminal/format.ts";
import { dim } from "../../terminal/style.ts";
import { describeLog } from "../../watching/frame-formatter.ts";

type Options = Partial<Record<"level" | "step" | "search", string>>;

export function defineLogs(command: Command, cli: Cli): void {
  command
    .description("Print a run's log")
    .argument("<run>")
    .addOption(new Option("--level <level>", "only this level").choices(logLevel.options))
    .option("--step <address>", "only this step's lines")
    .option("--search <text>", "only lines with this text")
    .action((runId: string, options: Options) => logs(cli, runId, options));
  examples(command, "runs logs RUN --level error");
}

async function logs(cli: Cli, runId: string, query: Options): Promise<void> {
  const api = connect(cli);
  const route = path`/api/runs/${runId}/logs`;
  if (cli.terminal.json) {
    return cli.terminal.result({ logs: await api.all(route, (page: LogPage) => page.logs, query) }, () => "");
  }
  for await (const page of api.pages<LogPage>(route, query)) {
    for (const line of page.logs) {
      const origin = [formatTime(line.at), line.level, line.step?.replaceAll("\n", " ")].filter(Boolean).join(" ");
      cli.terminal.print(`${dim(origin)} ${describeLog(line, Number.POSITIVE_INFINITY)}`);
    }
  }
}
