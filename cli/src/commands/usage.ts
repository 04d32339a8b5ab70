import type { OwnEnvironment, Tenant, UsageReport } from "@stepwell/sdk/api";
import type { Command } from "commander";
import { type Cli, examples } from "../command.ts";
import { connect, connectAsOperator, path } from "../connection/api.ts";
import { pointInTime } from "../input/parsers.ts";
import { formatBytes, formatDuration } from "../terminal/format.ts";
import { fields, table } from "../terminal/table.ts";

type Options = { tenant?: string; since?: number; until?: number };

export function define(command: Command, cli: Cli): void {
  command
    .option("--since <time>", "a duration ago (7d) or a date (2027-03-14)", utcDayOrTime)
    .option("--until <time>", "likewise", utcDayOrTime)
    .option("--tenant <tenant>", "as the operator, all environments of this tenant")
    .action((options: Options) => usage(cli, options));
  examples(command, "usage --since 7d", "usage --tenant acme --since 2027-03-01 --until 2027-04-01");
}

/** Usage is counted in UTC days. */
function utcDayOrTime(text: string): number {
  return pointInTime(/^\d{4}-\d\d-\d\d$/.test(text) ? `${text}T00:00Z` : text);
}

async function usage(cli: Cli, { tenant, ...query }: Options): Promise<void> {
  const api = tenant === undefined ? connect(cli) : connectAsOperator(cli);
  const owner = tenant === undefined ? undefined : path`/api/tenants/${tenant}`;
  const [report, { quotas }] = await Promise.all([
    api.get<UsageReport>(`${owner ?? "/api"}/usage`, query),
    api.get<Tenant | OwnEnvironment>(owner ?? "/api/environment"),
  ]);
  cli.terminal.result({ ...report, quotas }, () => {
    const days = table(report.days, "No usage in that time.", {
      "day (UTC)": ({ day }) => day,
      environment: ({ environment }) => environment,
      runs: ({ runs }) => runs,
      steps: ({ steps }) => steps,
      compute: ({ computeMs }) => formatDuration(computeMs),
    });
    const limits = fields({
      Stored: `${formatBytes(report.storedBytes)} of ${formatBytes(quotas.storedBytes)}`,
      Quotas: `${quotas.triggersPerSecond} triggers a second, ${quotas.executingRuns} executing runs`,
    });
    return `${days}\n\n${limits}`;
  });
}
